# What a robot is doing. Times are seconds from the start of the mission.

string PARKED=parked
string DRIVING=driving
string WAITING=waiting  # at a task, for its release
string SERVING=serving
string LOADING=loading  # at a pickup or a reload
string CHARGING=charging
string RETURNING=returning
string FAILED=failed
float64 NONE=-1.0

string name
string type
string state
string task                   # the one in hand, or empty
geometry_msgs/Point position  # the last known, in the map frame
float64 battery_left          # seconds
float64 distance              # metres travelled
float64 planned_end           # of its tour, in the first plan
float64 actual_end -1.0       # when it came home, or NONE
string detail                 # for people to read
string[] loads                # the ids of the tasks whose loads are on board
float64 waited                # seconds held up by traffic
float64 yaw                   # the last known heading, in radians
