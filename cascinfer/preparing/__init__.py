"""Making the data from what callers hold: edge lists, networkx graphs, mappings and Series."""
