"""The immutable data: graphs, cascades, observations, what else is known, and results."""
