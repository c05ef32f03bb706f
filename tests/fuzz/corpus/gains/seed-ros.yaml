arm:
  shoulder_position_controller:
    type: effort_controllers
    joint: shoulder
    pid: &pid {p: 100.0, i: 0.5, d: 10}
  elbow_position_controller: {joint: elbow, pid: *pid}
