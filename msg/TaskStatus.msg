# What has become of a task. Times are seconds from the start of the mission.

string PENDING=pending
string UNDER_WAY=under_way  # a robot is heading there, waiting there or serving it
string SERVED=served
string LATE=late            # served, but begun after its deadline
string FAILED=failed        # no robot can serve it any more
string WITHDRAWN=withdrawn
string STRANDED=stranded    # its load is on a robot that is lost
float64 NONE=-1.0

string id
string state
string robot                # that has the task, or served it
string planned_robot        # in the first plan; empty for a task added later
float64 planned_start -1.0  # of service, in the first plan; or NONE
float64 actual_start -1.0   # or NONE
float64 deadline -1.0       # or NONE
string detail               # for people to read
float64 planned_pickup -1.0  # the start of loading, in the first plan; or NONE
float64 actual_pickup -1.0   # or NONE
geometry_msgs/Point[<=1] stranded_at  # where its load is, if it is STRANDED
