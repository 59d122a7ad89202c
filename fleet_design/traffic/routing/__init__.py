"""Finding routes through space and time, around those that others hold."""
