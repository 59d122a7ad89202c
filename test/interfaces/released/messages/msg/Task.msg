# A place to visit. Units are metres and seconds; times count from the start of the mission.

float64 NONE=-1.0

string id                     # unique within the mission
geometry_msgs/Point position  # in the map frame; z is not used
string[] requirements         # a robot needs all of these among its capabilities
float64 deadline -1.0         # the latest start of service, or NONE
float64 release               # the earliest start of service
float64 service_time
float64 reward 1.0
float64 tolerance             # how far away it may be served from: for a task on a shelf or wall
