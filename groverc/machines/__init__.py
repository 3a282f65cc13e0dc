"""From gates to machines: a search on a surface code, and a search that is split to meet a depth limit."""
