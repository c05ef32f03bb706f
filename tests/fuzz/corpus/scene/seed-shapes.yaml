name: shapes
world: {time_step: 0.002, gravity: [0, 0, -1]}
robot: {file: arm.yaml, scale: 2, fixed: true, friction: 1, qd: {shoulder: 1}}
bodies:
  rock: {mesh: part.obj, position: [3, 0, 1], mass: 1}
  twin: {file: arm.yaml, position: [0, 5, 0]}
  pair:
    position: [-3, 0, 1]
    mass: 2
    shapes: [{sphere: 0.1, mass_share: 1}, {box: [0.1, 0.2, 0.3], position: [0, 0, 0.3], mass_share: 2}]
