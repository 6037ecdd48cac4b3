"""The registry of converters, and the Euler conventions that it routes to."""
