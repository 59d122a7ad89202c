# A fleet and its tours.

float64 NONE=-1.0

std_msgs/Header header
float64 reward       # of the tasks served
uint32 served
float64 cost         # robots and charger slots bought, and every tour's time and distance
float64 budget       # that the plan was made for
float64 bound -1.0   # no plan within the budget has a higher reward; or NONE
bool optimal         # proved: no plan has more reward, or as much at a lower cost
float64 time_margin  # the share by which travel times were lengthened
RobotPlan[] robots
Unserved[] unserved
ChargerSlots[] chargers
float64 cost_bound -1.0  # no plan with this much reward costs less; or NONE
int32 robots_bound -1    # nor has fewer robots; or -1
