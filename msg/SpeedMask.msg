# A Nav2 speed mask. The limit in a cell is base + multiplier * value; a value of 0 sets no limit.

string path              # its YAML file, on the planner's machine; empty for no mask
float64 base 100.0
float64 multiplier -1.0
string unit "percent"    # of the robot's speed; or "m/s", which needs its own base and multiplier
