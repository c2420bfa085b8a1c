"""Heuristics for perfect trees: WPCT and its baselines."""
