parameters:
  mass: {value: 0.1, unit: kg, random: [0.05, 0.4], range: [0, 1]}
  start: {value: [1, 0, 1], offset: [[-0.1, 0.1], [0, 0], [0, 0]], offset_yaw: 45deg}
  lid: true
pass: {joint_range: 0.01}
robot:
  file: arm.yaml
  position: [0, 0, 0.1]
  q: {elbow: 0.5}
  frames: {tip: {link: link2, position: [0.1, 0, 0], rpy: [0, 0, 1]}}
  tools: [tip]
bodies:
  floor: {plane: true, friction: 1, color: [0.8, 0.8, 0.8]}
  cube: {box: [0.1, 0.1, 0.1], position: $start, yaw: $start.x, mass: $mass, velocity: [0, 0, 1]}
  ball: {sphere: 0.1, position: [2, 0, 1], mass: 1, restitution: 0.5, when: $lid}
