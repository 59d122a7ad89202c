"""How one robot is told to go and to act. No ROS here."""
