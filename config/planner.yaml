# The planner's parameters, at their defaults. Copy this file, and pass it as params_file.
/**/fleet_design:
  ros__parameters:
    # Fixed at start-up.
    mission: ""              # a mission file to plan at start-up; its map or graph is the site
    plan: ""                 # a plan file of that mission, to publish in place of a new plan
    map: ""                  # a Nav2 map's YAML file; with no site from a file, `map` is subscribed
    graph: ""                # a file of the site's own lanes; for its options, give `mission`
    require_map: false       # wait for a map, rather than plan on an open plane
    frame_id: map            # of the map, of all inputs and of all outputs
    max_running_requests: 4  # solved at the same time, 1 to 64
    max_queued_requests: 32  # may wait for their turn, 0 to 200; more are refused

    # Read for each request, which may override all but `threads`.
    time_limit: 0.0          # seconds of search, up to a day; 0 suits it to the mission's size
    iterations: 0            # stop after this many per thread; 0 for no limit
    seed: 0
    threads: 0               # per search; 0 for one per core
    solver: lns              # lns, paper, greedy, random or milp
    time_margin: 0.0         # plan as if travel took this share longer: 0.2 is 20%; up to 10
    verify: false            # give only plans that have come through a clean simulated run
