"""The five representations, their base, their converters and their batch."""
