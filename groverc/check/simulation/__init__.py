"""What a gate is as a matrix, and a circuit run on one basis state."""
