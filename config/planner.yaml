/**/fleet_design:
  ros__parameters:
    frame_id: map
