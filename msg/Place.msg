# A named point. A field called `place`, or ending in `_place`, may give its name in place of a point.

string name
geometry_msgs/Point position  # in the map frame; z is not used
