# Planned against actual: live while a mission runs, and its report once it has ended.

string IDLE=idle          # waiting to be asked
string STARTING=starting  # waiting for the robots to be ready
string RUNNING=running
string PAUSED=paused
string FINISHED=finished  # every robot is home or has failed
string CANCELLED=cancelled

std_msgs/Header header
string state
string summary   # for people to read
float64 elapsed  # seconds since the start of the mission
uint32 replans
RobotStatus[] robots
TaskStatus[] tasks
