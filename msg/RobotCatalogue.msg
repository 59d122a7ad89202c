# The robots and chargers on offer, the money, and where and when tours start and end.

float64 NONE=-1.0
string CHEAP=cheap  # rank plans by reward, then cost, then total tour time
string EARLY=early  # by reward, then the time at which the last robot is home, then cost

std_msgs/Header header              # frame_id is the map's frame, or empty
RobotType[] robot_types
float64 budget -1.0                 # required
geometry_msgs/Point depot
geometry_msgs/Point[<=1] end_depot  # if empty, robots return to where they started
string depot_place                  # the name of one of the places; it overrides depot
string end_depot_place              # likewise
Place[] places
Charger[] chargers
float64 shift -1.0                  # when all are home; it may be infinite. With NONE, all leave at 0.
string prefer "cheap"
Place[] parking                     # each is a place or a node by its name, or else a position
bool parking_from_layout            # the parking places that the layout marks, in place of those
Zone[] zones
