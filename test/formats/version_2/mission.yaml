format_version: 2
depot: dock
budget: 100
shift: 1 h
prefer: early
geo_origin: {latitude: 52, longitude: 4.37}
places:
  dock: [0, 0]
  inbound: [3, 4]
  press: [15, 9]
chargers:
  - {id: c1, position: inbound, types: [tug], slots: 2, cost: 4}
robot_types:
  - name: tug
    cost: 25
    speed: 1
    battery: 60
    capabilities: [fork]
    capacity: 500
    reload_time: 10
    charge_time: 2 min
    dock_time: 5
    idle_drain: 0.2
    battery_reserve: 10%
    distance_cost: 0.5
tasks:
  - id: p1
    position: press
    load: 120
    action: drop
    parameters: {height: 1.5, loadId: 007, count: '1e3', beep: true, ids: [1, a]}
    pickup:
      {position: inbound, tolerance: 0.5, release: 105, deadline: 200, service_time: 30, action: pick}
  - {id: p2, position: [3, 4], load: 400}
flows:
  - id: blanks
    from: inbound
    to: press
    per_hour: 2
    within: 10 min
    pickup_time: 20
    service_time: 25
    load: 600
    requirements: [fork]
    reward: 3
    tolerance: 0.1
    start: 60
    end: 30 min
    action: drop
    parameters: {height: 0}
    pickup_action: pick
    pickup_parameters: {height: 2}
