format_version: 1
map: site.yaml
depot: [0, 0]
end_depot: [2, 0]
budget: 70
robot_types:
  - name: inspector
    cost: 25
    speed: 1.5
    battery: 10 min
    kind: ground
    capabilities: [thermal]
    radius: 0.35
    max_count: 3
    owned: 1
    operating_cost: 0.01
    depot: [1, 0]
    end_depot: [1, 2]
    keepout: zones.yaml
    speed_mask: {path: slow.yaml, base: 0, multiplier: 0.01, unit: m/s}
    avoids_obstacles: true
    stop_time: 1.5
  - {name: drone, kind: aerial, cost: 20, speed: 4, battery: 120, capabilities: camera,
     altitude: 4, climb_speed: 2, speed_mask: slow.yaml}
tasks:
  - {id: "007", position: [7.5, 3], requirements: [thermal], deadline: 150, release: 10,
     service_time: 5, reward: 2, tolerance: 1.5}
  - {id: roof, position: [8, 4], requirements: [camera]}
  - {id: crate, position: [3, 3], requirements: [lift]}
