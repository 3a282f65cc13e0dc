"""Rewriting a graph for fewer ANDs."""

from groverc.synth.passes.rewrite.schedule import and_count, rewrite

__all__ = ["and_count", "rewrite"]
