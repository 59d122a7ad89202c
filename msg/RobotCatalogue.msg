# The robots on offer, the money, and where tours start and end.

std_msgs/Header header              # frame_id is the map's frame, or empty
RobotType[] robot_types
float64 budget -1.0                 # required
geometry_msgs/Point depot
geometry_msgs/Point[<=1] end_depot  # if empty, robots return to where they started
