# The morning round of a small campus: deliveries, meter readings and inspections.
# Metres and seconds, in the map's frame.
format_version: 1
map: campus.yaml
depot: [0, 0]
budget: 105

robot_types:
  - name: courier
    cost: 15
    speed: 1.4
    battery: 240
    capabilities: [parcel]
    radius: 0.35
    stop_time: 2
  - name: rover
    cost: 25
    speed: 1.6
    battery: 240
    capabilities: [parcel, meter, camera]
    radius: 0.45
    stop_time: 2
  - name: drone
    kind: aerial
    cost: 20
    speed: 3
    battery: 200
    capabilities: [camera, overhead]
    radius: 0.5
    keepout: no_fly.yaml
    altitude: 12
    climb_speed: 2
    stop_time: 2
  - name: tug
    cost: 120
    speed: 1
    battery: 600
    capabilities: [parcel, tow]
    radius: 0.7
    stop_time: 4

tasks:
  # Deliveries
  - {id: library_books, position: [0, 33], requirements: [parcel], service_time: 5}
  - {id: library_returns, position: [-15, 38.5], requirements: [parcel], service_time: 5}
  - {id: science_samples, position: [-54, 42], requirements: [parcel], service_time: 5, deadline: 100, reward: 3}
  - {id: engineering_post, position: [-52, 6], requirements: [parcel], service_time: 5}
  - {id: workshop_parts, position: [-65, -6], requirements: [parcel], service_time: 5}
  - {id: canteen_bread, position: [-47, -6], requirements: [parcel], service_time: 5, deadline: 60, reward: 2}
  - {id: clinic_medicine, position: [50, 6], requirements: [parcel], service_time: 5, deadline: 60, reward: 3}
  - {id: north_hall_post, position: [44, 43], requirements: [parcel], service_time: 5}
  - {id: east_hall_post, position: [62, 40], requirements: [parcel], service_time: 5}
  - {id: gym_towels, position: [-14, -36], requirements: [parcel], service_time: 5}
  - {id: stores_pickup, position: [11, -42], requirements: [parcel], service_time: 5, release: 60}
  - {id: east_gate_parcel, position: [76, 0], requirements: [parcel], service_time: 5}
  - {id: south_gate_parcel, position: [0, -56], requirements: [parcel], service_time: 5}
  - {id: west_gate_keys, position: [-76, 0], requirements: [parcel], service_time: 5, deadline: 30}

  # Meters are on walls, and are read from up to 1.5 m away.
  - {id: science_meter, position: [-40.2, 33], requirements: [meter], service_time: 4, tolerance: 1.5}
  - {id: engineering_meter, position: [-60, 16.8], requirements: [meter], service_time: 4, tolerance: 1.5}
  - {id: library_meter, position: [19.8, 46], requirements: [meter], service_time: 4, tolerance: 1.5}
  - {id: canteen_meter, position: [-48, -17.8], requirements: [meter], service_time: 4, tolerance: 1.5}
  - {id: gym_meter, position: [-21.8, -46], requirements: [meter], service_time: 4, tolerance: 1.5}
  - {id: stores_meter, position: [23.8, -42], requirements: [meter], service_time: 4, tolerance: 1.5}
  - {id: clinic_meter, position: [44.2, 12], requirements: [meter], service_time: 4, tolerance: 1.5}
  - {id: car_park_meter, position: [-76.2, -46], requirements: [meter], service_time: 4, tolerance: 1.5}

  # Photographs, from the ground or the air
  - {id: car_park_count, position: [-57, -45], requirements: [camera], service_time: 3}
  - {id: bike_racks, position: [-33, 12], requirements: [camera], service_time: 3}
  - {id: footbridge, position: [55, -32], requirements: [camera], service_time: 3}
  - {id: pond_outlet, position: [66, -46], requirements: [camera], service_time: 3}
  - {id: north_fence, position: [-33, 54], requirements: [camera], service_time: 3}

  # Inspections from above
  - {id: library_roof, position: [4, 47], requirements: [overhead], service_time: 6}
  - {id: science_vents, position: [-66, 49], requirements: [overhead], service_time: 6}
  - {id: engineering_solar, position: [-67, 12], requirements: [overhead], service_time: 6}
  - {id: workshop_chimney, position: [-66, -14], requirements: [overhead], service_time: 6}
  - {id: gym_roof, position: [-14, -47], requirements: [overhead], service_time: 6}
  - {id: north_hall_gutter, position: [47, 50], requirements: [overhead], service_time: 6}
  - {id: east_hall_aerial, position: [69, 48], requirements: [overhead], service_time: 6}
  - {id: pond_algae, position: [62, -37], requirements: [overhead], service_time: 6}
  - {id: clinic_roof, position: [57, 12], requirements: [overhead], service_time: 6}

  # Heavy work
  - {id: empty_skip, position: [-42, -32], requirements: [tow], service_time: 20, reward: 2}
  - {id: mow_lawn, position: [-20, 11], requirements: [mower], service_time: 60}
