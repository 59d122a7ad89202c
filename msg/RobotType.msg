# One line of the catalogue. Units are metres and seconds.
# An array of at most one element is an optional value.

string GROUND=ground
string AERIAL=aerial
int32 NONE=-1

string name
float64 cost -1.0                    # required
float64 speed -1.0                   # required
float64 battery -1.0                 # required: seconds of travel on a full charge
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
string depot_place                   # the name of one of the catalogue's places; it overrides depot
string end_depot_place               # likewise
float64 capacity -1.0                # in the unit of the tasks' load, or NONE for no limit
float64 reload_time -1.0             # with NONE, it cannot come back to its depot for more
float64 charge_time -1.0             # from empty to full; 0 is a swap, and NONE never charges
float64 dock_time                    # lost at each visit to a charger
float64 idle_drain 1.0               # battery seconds used by each second that it stands
float64 battery_reserve              # the share of the battery that is never used: 0.1 is 10%
float64 distance_cost                # per metre, drawn from the budget
float64 loaded_speed -1.0            # while anything is on board; with NONE, its speed
float64 acceleration -1.0            # m/s², infinity or NONE
float64 deceleration -1.0            # with NONE, its acceleration
float64 turn_rate -1.0               # rad/s, infinity or NONE
float64 length -1.0                  # with width: a rectangle about its reference point, or NONE
float64 width -1.0
bool guided                          # it never leaves the graph's lanes, and waits only on nodes
