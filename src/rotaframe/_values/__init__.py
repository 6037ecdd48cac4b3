"""What every value class is made with: frames, and the ways to build an instance."""
