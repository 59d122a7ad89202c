map: campus.yaml
tasks: tasks.csv
depot: [0, 0]
budget: 50
robot_types:
  - {name: cart, cost: 15, speed: 1.2, battery: 8 min, radius: 0.35, stop_time: 2,
     capabilities: [parcel]}
  - {name: rover, cost: 28, speed: 1.6, battery: 6 min, radius: 0.45, stop_time: 2,
     capabilities: [parcel, meter]}
