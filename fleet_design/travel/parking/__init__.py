"""Where a fleet's robots park, and where they stand to charge."""
