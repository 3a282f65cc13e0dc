"""The proof for long circuits: match each small block of logic and each sum, and the wiring follows."""
