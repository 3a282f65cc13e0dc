"""The SAT solver, and the simplifications that leave it little to do."""
