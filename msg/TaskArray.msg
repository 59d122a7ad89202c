# All the tasks of a mission.

std_msgs/Header header  # frame_id is the map's frame, or empty
Task[] tasks
Flow[] flows
