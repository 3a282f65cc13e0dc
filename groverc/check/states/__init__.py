"""The proof that gates prepare equal amplitudes on exactly the inputs that meet some conditions."""
