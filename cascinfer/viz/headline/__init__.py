"""A case's outcome in words and scores, above the trees."""
