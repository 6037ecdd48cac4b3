"""The one door for input. Each reader returns clean numbers, or raises with cause and remedy."""
