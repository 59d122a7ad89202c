# Loads that go from one place to another at a steady rate. Units are metres and seconds.

float64 NONE=-1.0

string id                        # its transports are <id>_1, <id>_2 and so on; by default <from>_<to>
geometry_msgs/Point origin       # a mission file's `from`
string origin_place              # or the name of one of the catalogue's places
geometry_msgs/Point destination  # a mission file's `to`
string destination_place
float64 per_hour -1.0            # required
float64 within -1.0              # required: from a load's release to the start of its unloading
float64 pickup_time
float64 service_time
float64 load 1.0
string[] requirements
float64 reward 1.0
float64 tolerance
float64 start                    # of the releases
float64 end -1.0                 # with NONE, the shift less `within`
string action                    # at the destination, as in a Task
string parameters
string pickup_action             # likewise at the origin
string pickup_parameters
