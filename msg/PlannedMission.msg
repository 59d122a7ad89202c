# A plan together with the mission that it answers, so that whoever executes it can plan again.

Task[] tasks
RobotCatalogue catalogue
nav_msgs/OccupancyGrid[<=1] map  # empty if the site has no map
string graph                     # the site graph's file on the planner's machine, or empty
FleetPlan plan
Flow[] flows
string graph_level               # in a file that has several; or empty
int32 graph_index -1             # of the graph, likewise; or -1
float64[<=2] graph_geo_origin    # latitude and longitude of (0, 0), for a file in degrees; or empty
