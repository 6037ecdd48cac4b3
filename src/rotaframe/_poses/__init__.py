"""Rigid transforms and their logarithms."""
