# A task that the plan leaves out, and why.

# No affordable robot could serve it even alone, for this cause:
string NO_CAPABLE_TYPE=no_capable_type
string UNAFFORDABLE=unaffordable
string UNREACHABLE=unreachable
string DEADLINE=deadline
string BATTERY=battery
string CAPACITY=capacity
string SHIFT=shift
# It could be served, but not together with the rest:
string TRADED_OFF=traded_off
# With it, the fleet did not keep its times in a simulated run:
string TRAFFIC=traffic
# It would take another robot, and every parking place has one:
string PARKING=parking

string task
string reason
string detail  # for people to read
