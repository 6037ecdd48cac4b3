"""Vectors and points."""
