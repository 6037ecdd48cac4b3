"""The engines that run a kernel over every row of a batch. They know no value class."""
