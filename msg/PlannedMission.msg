# A plan together with the mission that it answers, so that whoever executes it can plan again.

Task[] tasks
RobotCatalogue catalogue
nav_msgs/OccupancyGrid[<=1] map  # empty if the site has no map
string graph                     # the site graph's file on the planner's machine, or empty
FleetPlan plan
