joint_names: [shoulder, elbow]
points:
  - {positions: [0.1, 30deg], velocities: [0, 0], accelerations: [0, 0], time_from_start: 1}
  - {positions: [1, 1], velocities: [0, 0], accelerations: [0, 0], time_from_start: {secs: 2, nsecs: 5}}
