# A halt for work. Times are seconds from the start of the mission.

string TASK=task
string PICKUP=pickup
string RELOAD=reload
string CHARGE=charge
float64 NONE=-1.0

string task         # empty at a RELOAD or a CHARGE
float64 arrival
float64 start       # after the arrival when the robot waits for a release or a slot
float64 end -1.0    # or NONE, where it follows from the task's service time
string kind "task"
string charger      # its id, at a CHARGE
