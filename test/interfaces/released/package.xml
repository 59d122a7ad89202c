<?xml version="1.0"?>
<package format="3">
  <name>released_fleet_design</name>
  <version>0.0.0</version>
  <description>For tests only: what a peer that was built from release 0.1 runs on.</description>
  <maintainer email="maintainers@fleet-design.invalid">The fleet_design maintainers</maintainer>
  <license>Apache-2.0</license>

  <buildtool_depend>ament_cmake</buildtool_depend>

  <export>
    <build_type>ament_cmake</build_type>
  </export>
</package>
