"""Readers of combinational circuits, each of which gives a `Netlist`."""
