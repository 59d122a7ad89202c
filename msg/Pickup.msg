# Where and when a task's load is fetched. The fields mean what those of a Task do.

float64 NONE=-1.0

geometry_msgs/Point position
string place
float64 deadline -1.0
float64 release
float64 service_time
float64 tolerance
string action
string parameters
