# The dispatcher's parameters, with their defaults. Units are metres and seconds.
/**/dispatcher:
  ros__parameters:
    mission: ""              # a mission file; with `plan`, in place of the planner's plans
    plan: ""
    frame_id: map
    auto_execute: false      # start on a plan at once, unless the journal has its tasks
    exit_when_done: false
    report: default          # a file; "default" is under ~/.ros/fleet_design/, and "" is none
    journal: default         # likewise
    control_rate: 20.0       # steps per second
    ready_timeout: 30.0      # wall seconds to wait for a plan and for the robots
    retries: 2               # of a Nav2 goal that was rejected or aborted
    arrival_tolerance: 0.5   # keep it above Nav2's xy_goal_tolerance
    pose_timeout: 1.0        # without a pose for this long, a robot is stopped
    lost_timeout: 5.0        # and after this long, given up
    stall_timeout: 30.0      # likewise when it is told to move, and does not
    comeback_timeout: 60.0   # that a mission waits for a silent or stalled robot's return
    replanning: true         # without it, what a robot cannot do is reported and left undone
    replan_time_limit: 0.3
    action_timeout: 60.0     # that work at a stop, or docking, may take beyond its planned time
    action_retries: 2        # of either, before the task is taken from the robot

    vda5050:
      broker: ""             # such as mqtts://user@host:8883
      interface: uagv        # the first level of the vehicles' topics
      password_file: ""      # or set FLEET_DESIGN_MQTT_PASSWORD
      ca_file: ""            # by default, the system's authorities
      cert_file: ""          # our own certificate and its key, if the broker asks for them
      key_file: ""
      lost_after: 30.0       # of silence, until a vehicle is given up

    # For the keys that choose each robot's driver and namespace, see nav2.yaml.
    ground:
      driver: velocity
    aerial:
      driver: velocity
