"""The timed solver: a forest for any observation in real time. docs/reference/timed.md states the model."""
