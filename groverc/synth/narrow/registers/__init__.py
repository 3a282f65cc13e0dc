"""Gadgets on wires, which know nothing of the graph. Each restores its scratch and what it borrows."""
