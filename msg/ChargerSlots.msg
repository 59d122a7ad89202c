# The most robots that a plan has at a charger at once.

string charger  # its id
uint32 slots
