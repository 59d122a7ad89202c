cmake_minimum_required(VERSION 3.20)
project(nav2_msgs)

find_package(ament_cmake REQUIRED)
find_package(geometry_msgs REQUIRED)
find_package(std_msgs REQUIRED)
find_package(rosidl_default_generators REQUIRED)
rosidl_generate_interfaces(${PROJECT_NAME}
  action/NavigateToPose.action action/NavigateThroughPoses.action
  action/DockRobot.action action/UndockRobot.action
  msg/SpeedLimit.msg srv/ManageLifecycleNodes.srv
  DEPENDENCIES geometry_msgs std_msgs)
ament_package()
