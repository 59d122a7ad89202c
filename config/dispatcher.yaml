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
    replan_time_limit: 0.3

    # For the keys that choose each robot's driver and namespace, see nav2.yaml.
    ground:
      driver: velocity
    aerial:
      driver: velocity
