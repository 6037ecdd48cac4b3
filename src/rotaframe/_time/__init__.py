"""Time: which clock, one instant or many, a timeline, and the rule for mixing clocks."""
