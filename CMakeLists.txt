cmake_minimum_required(VERSION 3.20)
project(fleet_design)

find_package(ament_cmake REQUIRED)
find_package(ament_cmake_python REQUIRED)
find_package(rosidl_default_generators REQUIRED)
find_package(Python3 REQUIRED COMPONENTS Interpreter)

# Messages, services and actions

set(interface_dependencies builtin_interfaces geometry_msgs nav_msgs std_msgs)
foreach(dependency IN LISTS interface_dependencies)
  find_package(${dependency} REQUIRED)
endforeach()
file(GLOB interfaces RELATIVE "${PROJECT_SOURCE_DIR}" CONFIGURE_DEPENDS
  msg/*.msg srv/*.srv action/*.action)
rosidl_generate_interfaces(${PROJECT_NAME} ${interfaces} DEPENDENCIES ${interface_dependencies})

# rosidl exports numpy's header folder, which CMake refuses when it is in a venv in the checkout.
set(bindings ${PROJECT_NAME}__rosidl_generator_py)
get_property(headers TARGET ${bindings} PROPERTY INTERFACE_INCLUDE_DIRECTORIES)
set_property(TARGET ${bindings} PROPERTY INTERFACE_INCLUDE_DIRECTORIES
  "$<BUILD_INTERFACE:${headers}>")

# The Python package. The generated interfaces have already claimed its name, which rules out
# ament_python_install_package, so our modules are installed over them.

set(compiled "${PROJECT_BINARY_DIR}/cython")
file(MAKE_DIRECTORY "${compiled}/lib/${PROJECT_NAME}")
add_custom_target(compiled_modules ALL
  COMMAND Python3::Interpreter setup.py --quiet
    build_ext --build-lib "${compiled}/lib" --build-temp "${compiled}/temp"
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
  COMMENT "Compiling the modules that have a .pxd"
  VERBATIM)
install(DIRECTORY ${PROJECT_NAME}/ DESTINATION "${PYTHON_INSTALL_DIR}/${PROJECT_NAME}"
  PATTERN "*.pyc" EXCLUDE
  PATTERN "*.so" EXCLUDE)
install(DIRECTORY "${compiled}/lib/${PROJECT_NAME}/"
  DESTINATION "${PYTHON_INSTALL_DIR}/${PROJECT_NAME}")

# Executables, each a call to a module's main()

function(install_executable name module destination)
  set(script "${PROJECT_BINARY_DIR}/executables/${name}")
  configure_file(resource/executable.py.in "${script}" @ONLY FILE_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
  install(PROGRAMS "${script}" DESTINATION "${destination}")
endfunction()

install_executable(fleet-design fleet_design.cli bin)
install_executable(fleet_design fleet_design.ros.planner lib/${PROJECT_NAME})
install_executable(dispatcher fleet_design.ros.dispatcher lib/${PROJECT_NAME})
install_executable(simulator fleet_design.ros.simulator lib/${PROJECT_NAME})
install_executable(example_worker fleet_design.ros.example_worker lib/${PROJECT_NAME})
install_executable(gazebo_equipment fleet_design.ros.gazebo_equipment lib/${PROJECT_NAME})
install_executable(nav2_starter fleet_design.ros.nav2_starter lib/${PROJECT_NAME})

install(DIRECTORY config launch DESTINATION share/${PROJECT_NAME} PATTERN "*.pyc" EXCLUDE)

# The marker by which ROS finds the package, in place of the one that ament_package() would generate.
install(FILES resource/${PROJECT_NAME} DESTINATION share/ament_index/resource_index/packages)
list(REMOVE_ITEM AMENT_EXTENSIONS_ament_package
  "ament_cmake_core:index/ament_cmake_index_package_hook.cmake")

if(BUILD_TESTING)
  find_package(ament_cmake_pytest REQUIRED)
  # Test what was installed: the source folder has no compiled modules, so it comes last on the
  # path, for the benchmarks that the tests import.
  ament_add_pytest_test(pytest test
    ENV "PYTEST_ADDOPTS=--override-ini=pythonpath=test"
    APPEND_ENV "PYTHONPATH=${PROJECT_SOURCE_DIR}"
    WORKING_DIRECTORY "${PROJECT_BINARY_DIR}/executables"
    TIMEOUT 1200)
endif()

ament_export_dependencies(rosidl_default_runtime)
ament_package()
