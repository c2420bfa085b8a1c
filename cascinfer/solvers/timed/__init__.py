"""The timed solver: a forest for any observation in real time. docs/timed.md states the model."""
