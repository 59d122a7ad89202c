# A corner of a robot's path, in the map frame. The straight line to the next is collision-free.
# Two in a row at one point are a wait.

int32 NONE=-1

float64 x
float64 y
float64 z
float64 time   # of arrival, in seconds from the start of the mission; the first is the departure
string task    # the id of the task served here, or empty
int32 stop -1  # an index into the robot's stops, or NONE
