"""The built-in functions. `functions.BUILTINS` lists them."""
