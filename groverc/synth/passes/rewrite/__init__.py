"""Rewriting a graph for fewer ANDs."""

from groverc.synth.passes.rewrite.schedule import and_count, recover_gates, rewrite

__all__ = ["and_count", "recover_gates", "rewrite"]
