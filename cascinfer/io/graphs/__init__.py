"""Graph files. Every format is parsed into a GraphFile, which reading.py turns into a Graph."""
