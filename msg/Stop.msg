# A visit to a task. Times are seconds from the start of the mission.

string task
float64 arrival
float64 start  # of service: after the arrival when the robot waits for the task's release
