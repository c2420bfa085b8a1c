"""The posterior solver. Only solver and what it imports load numba; decode does not."""
