"""From rows with their times to cascades and their trees."""
