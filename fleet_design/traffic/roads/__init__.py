"""Where a robot type can drive, whoever else is about."""
