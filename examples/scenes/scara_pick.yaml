# A pick-and-place with a robot of your own, and no C++:
#   armlab gui examples/scenes/scara_pick.yaml
#   armlab eval examples/scenes/scara_pick.yaml --seeds 1..100
description: A SCARA arm lifts a carton onto a shelf, holding it by friction.

# The judge, the controllers, and the defaults of all parameters and pass marks.
task: pick

parameters:
  object: carton
  start: {value: [0.36, -0.22], random: [[0.3, 0.42], [-0.28, -0.16]]}
  start_yaw: {value: 20deg, random: [-45deg, 45deg]}
  # The third number is the height of the carton's centre on the shelf.
  target: {value: [0.34, 0.24, 0.13], random: [[0.3, 0.38], [0.21, 0.27], [0.13, 0.13]]}
  # A plain value holds for every seed.
  target_yaw: 0
  mass: {value: 0.3, random: [0.1, 0.6]}
  grip_force: 25

pass:
  position_error: 2mm
  yaw_error: 2deg

robot:
  file: scara.urdf # Its right finger mimics the left one.
  q: {shoulder: -0.8, elbow: 1.5}
  tools: [grasp]

bodies:
  floor: {plane: true, friction: 1, color: [0.8, 0.81, 0.83]}
  shelf:
    position: [0.34, 0.24, 0]
    friction: 1
    color: [0.76, 0.62, 0.45]
    shapes:
      - {box: [0.22, 0.18, 0.01], position: [0, 0, 0.095]}
      - {box: [0.01, 0.18, 0.09], position: [0.105, 0, 0.045]}
      - {box: [0.01, 0.18, 0.09], position: [-0.105, 0, 0.045]}
  carton:
    box: [0.09, 0.045, 0.06]
    position: [$start, 0.03]
    yaw: $start_yaw
    mass: $mass
    friction: $friction
    color: [0.9, 0.62, 0.2]

view: {target: [0.24, 0, 0.28], distance: 1.45, azimuth: -35deg, elevation: 20deg}
