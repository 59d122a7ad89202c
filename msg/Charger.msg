# Where robots charge. A plan buys as many slots as it uses at once.

int32 NONE=-1

string id
geometry_msgs/Point position  # in the map frame; z is not used
string place                  # or the name of one of the catalogue's places
string[] types                # if empty, every type that has a charge_time
int32 slots -1                # robots that it takes at once, or NONE for no limit
float64 cost                  # of each slot
