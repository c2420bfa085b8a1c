"""Heuristics for bounded trees: WBCT and its baseline."""
