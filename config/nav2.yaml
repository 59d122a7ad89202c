# For nav2.launch.py. Copy it, and add any parameter of planner.yaml or dispatcher.yaml.
/**/dispatcher:
  ros__parameters:
    # A robot's keys override its type's, and those its kind's.
    ground:
      driver: nav2            # nav2, velocity or vda5050
      namespace: /{robot}     # {robot} is its name in the plan, such as courier_1
      through_poses: true     # false lets Nav2 take its own way to each goal
      docking: true           # false if it charges by standing at a charger
    aerial:
      driver: setpoint        # setpoint or velocity
      namespace: /{robot}/mavros

    # types:
    #   hauler:
    #     driver: velocity
    #     stamped: true       # TwistStamped on cmd_vel
    # robots:
    #   courier_1:
    #     namespace: /tb4_kitchen
    #   forklift_1:
    #     driver: vda5050     # with the vda5050 keys of dispatcher.yaml
    #     vehicle: ACME/0017
    #   drone_1:                  # each UAV behind MAVROS needs its origin
    #     origin: [12.0, -3.5, 0.0, 0.0]  # x, y, z and yaw of its own frame's origin on the map
