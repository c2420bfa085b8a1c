"""One module a solver. The registry lists them."""
