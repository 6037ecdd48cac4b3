"""Values with a Gaussian error."""
