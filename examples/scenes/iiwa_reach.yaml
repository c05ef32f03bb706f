# The reach task with another arm, and obstacles:
#   armlab gui examples/scenes/iiwa_reach.yaml
#   armlab eval examples/scenes/iiwa_reach.yaml --seeds 1..100
description: The iiwa14 takes a probe past a pillar and into a bin.

task: reach

parameters:
  frame: probe
  # In the frame of the robot's root link.
  target: {value: [0.5, 0.35, 0.12], random: [[0.45, 0.55], [0.3, 0.4], [0.08, 0.16]]}
  rpy: [180deg, 0, 0]
  self_collision: true
  # A parameter of your own. Try --set pillar=false.
  pillar: {value: true, help: Whether the pillar stands in the way}

pass:
  position_error: 1mm

robot:
  file: iiwa14
  q: {iiwa_joint_1: -50deg, iiwa_joint_2: 40deg, iiwa_joint_4: -80deg, iiwa_joint_6: 60deg}
  frames:
    probe: {link: iiwa_link_ee, position: [0, 0, 0.03]}

bodies:
  floor: {plane: true, color: [0.8, 0.81, 0.83]}
  pillar:
    when: $pillar
    cylinder: {radius: 0.05, length: 0.7}
    position: [0.58, -0.06, 0.35]
    color: [0.42, 0.46, 0.53]
  bin:
    position: [0.5, 0.35, 0.1]
    color: [0.2, 0.47, 0.7]
    shapes:
      - {box: [0.36, 0.01, 0.2], position: [0, 0.175, 0]}
      - {box: [0.36, 0.01, 0.2], position: [0, -0.175, 0]}
      - {box: [0.01, 0.34, 0.2], position: [0.175, 0, 0]}
      - {box: [0.01, 0.34, 0.2], position: [-0.175, 0, 0]}

view: {target: [0.3, 0, 0.35], distance: 2, azimuth: 15deg, elevation: 28deg}
