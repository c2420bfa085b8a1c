"""From the columns to a graph's nodes, weights, contacts and attributes."""
