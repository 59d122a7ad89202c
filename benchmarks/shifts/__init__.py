"""Checks of the search for shifts: against brute force, at random, and as the shift grows."""
