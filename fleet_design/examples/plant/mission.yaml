# A made-up plant: how many of which robots, and how many charger slots, move its loads?
#
#   fleet-design plan mission.yaml --verify --output plan.json --report plan.html
#
# Lengths are metres. Paths are relative to this file.
format_version: 3

graph: layout.json            # VDMA LIF. Its stations and nodes can be named wherever a point goes.
depot: parking
parking: [parking, bay1, bay2, bay3, bay4, bay5, bay6, bay7, bay8]   # one robot each
shift: 1 h                    # all are home by then; a robot leaves when it is needed
budget: unlimited             # so the answer is the cheapest fleet that does all the work

robot_types:
  - name: tug
    cost: 30
    speed: 1.0
    radius: 0.4
    capacity: 1               # loads at a time
    stop_time: 2              # lost at each stop to braking and turning
    battery: 30 min           # of travel
    idle_drain: 0.2           # standing uses a fifth as much
    battery_reserve: 15%
    charge_time: 12 min       # from empty to full
    dock_time: 15

  - name: carrier
    cost: 48
    speed: 1.4
    radius: 0.5
    capacity: 2
    stop_time: 3
    battery: 35 min
    idle_drain: 0.2
    battery_reserve: 15%
    charge_time: 15 min
    dock_time: 15

chargers:
  - {id: north, position: power, slots: 2, cost: 5}   # for each slot that the plan needs

flows:
  path: flows.csv             # loads an hour, from each row's station to each column's
  within: 8 min               # from a load's release to the start of its unloading
  pickup_time: 20
  service_time: 20
