"""The exact search for the lightest perfect or bounded tree."""
