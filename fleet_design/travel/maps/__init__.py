"""Where a robot fits on a map and its masks, and the graphs of that free space."""
