# A fleet_design mission: the site, the robots on offer, the budget and the tasks.
#
#   fleet-design plan mission.yaml --output plan.json --plot plan.png
#
# Lengths are metres in the map frame. Times count from the mission's start, and may be written
# as 300, 5 min or 0:05:00. Paths are relative to this file. Keys behind a # are optional.
format_version: 3

# Without a map or a graph, the site is an open plane.
# map: site.yaml              # a Nav2 map
# graph: lanes.graphml        # the site's own lanes: GraphML, GeoJSON, LIF, Open-RMF or openTCS

depot: [0, 0]                 # where robots start
# end_depot: [5, 0]           # where they end, if not where they started
budget: 60                    # in the same unit as the costs below

robot_types:
  - name: rover
    cost: 15
    speed: 1.0                # m/s
    battery: 10 min           # the longest tour, with waiting, service and the way back
    capabilities: [camera]    # it may serve a task if it has all of the task's requirements
    radius: 0.3               # obstacles and keepout zones are grown by this
    # max_count: 3            # no more robots of this type
    # owned: 1                # robots already there: free to use, and part of max_count
    # operating_cost: 0.01    # per second of tour, drawn from the budget
    # acceleration: 0.5       # m/s²; deceleration is the same unless it is given too
    # turn_rate: 0.8          # rad/s
    # stop_time: 1.5          # lost at each task to braking and turning, if it gives no rates
    # depot: [1, 0]           # its own, in place of the mission's; end_depot likewise
    # keepout: zones.yaml     # a Nav2 keepout mask; a no-fly zone for an aerial type
    # speed_mask: slow.yaml   # a Nav2 speed mask

  - name: hauler
    cost: 25
    speed: 0.8
    battery: 15 min
    capabilities: [camera, lift]
    radius: 0.5

  - name: drone
    kind: aerial              # flies straight over the map; the default is ground
    cost: 20
    speed: 4.0
    battery: 3 min
    capabilities: [camera, thermal]
    # altitude: 10            # its cruising height
    # climb_speed: 2          # m/s; when given, take-off and landing take time
    # avoids_obstacles: true  # keep to the map's free space, as indoors

# To read the tasks from a spreadsheet, replace this list with `tasks: tasks.csv`, or an .xlsx. It
# has the columns x and y, and any of the other keys below. For a shift of transports, with loads
# and chargers, see `fleet-design init --example plant`.
tasks:
  - id: gate
    position: [40, 10]
    requirements: [camera]
    deadline: 1 min           # the latest start of service
    service_time: 20          # how long the robot stays
    reward: 2                 # what serving it is worth; the default is 1
    # release: 30             # the earliest start of service; the robot waits for it
    # tolerance: 0.5          # serve it from this far away, as for a shelf or a wall

  - {id: pallet-1, position: [-20, 15], requirements: [lift], service_time: 45}
  - {id: pallet-2, position: [-25, -10], requirements: [lift], service_time: 45, deadline: 4 min}
  - {id: meter, position: [35, -30], requirements: [camera], service_time: 30, deadline: 1 min}
  - {id: roof, position: [10, 60], requirements: [thermal], service_time: 15}
  - {id: substation, position: [80, 45], requirements: [camera, thermal], service_time: 15}
