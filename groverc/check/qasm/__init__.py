"""The reader of OpenQASM 2 and 3, and the check of an oracle that anyone wrote in it."""
