"""What the checker forgives."""

SLACK = 1e-3  # metres or seconds: room for plans whose numbers were rounded
RELATIVE_SLACK = 1e-9  # of a sum of loads or costs, for the order in which it was added up
