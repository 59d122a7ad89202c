# A corner of a robot's path, in the map frame. The straight line to the next is collision-free.

float64 x
float64 y
float64 z
float64 time  # of arrival, in seconds from the start of the mission
string task   # the id of the task served here, or empty
