cmake_minimum_required(VERSION 3.20)
project(released_fleet_design NONE)

find_package(ament_cmake REQUIRED)
include(ExternalProject)

# The old messages have our package's name, so they go in a prefix that no setup script adds.
ExternalProject_Add(messages
  SOURCE_DIR "${PROJECT_SOURCE_DIR}/messages"
  CMAKE_ARGS -Wno-dev -DBUILD_TESTING=OFF
    "-DCMAKE_INSTALL_PREFIX=${CMAKE_INSTALL_PREFIX}/share/${PROJECT_NAME}/prefix"
    "-DPython3_EXECUTABLE=${Python3_EXECUTABLE}")
ament_package()
