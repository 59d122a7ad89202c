# One line of the catalogue. Units are metres and seconds.
# An array of at most one element is an optional value.

string GROUND=ground
string AERIAL=aerial
int32 NONE=-1

string name
float64 cost -1.0                    # required
float64 speed -1.0                   # required
float64 battery -1.0                 # required: the longest tour, with the way back
string kind "ground"                 # GROUND or AERIAL
string[] capabilities
float64 radius
int32 max_count -1                   # or NONE for no limit
int32 owned                          # robots that cost nothing to buy; they count in max_count
float64 operating_cost               # per second of tour, drawn from the budget
geometry_msgs/Point[<=1] depot       # by default, the catalogue's
geometry_msgs/Point[<=1] end_depot   # likewise
string keepout                       # a Nav2 keepout mask's YAML file, on the planner's machine
SpeedMask speed_mask
bool[<=1] avoids_obstacles           # by default true on the ground and false in the air
float64 altitude 10.0                # aerial only
float64 climb_speed -1.0             # aerial only; with NONE, take-off and landing take no time
float64 stop_time                    # lost at each stop to braking and turning
