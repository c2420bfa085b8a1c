"""Cascade and observation files, and how they fit a graph."""
