# One robot's tour, from depot to depot.

string name       # a valid ROS namespace
string type       # the name of its RobotType
float64 duration  # seconds
Stop[] stops
Waypoint[] waypoints
