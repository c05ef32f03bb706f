convention: modified
length_unit: mm
angle_unit: deg
defaults: {effort: 1, velocity: 2}
joints:
  - {a: 100, alpha: pi/2, d: 5, theta: 10, mass: 1, com: [0, 0, 1], inertia: [1, 1, 1]}
  - {type: prismatic, limits: [0, 50], motor_mass: 1}
tool: {position: [0, 0, 9], rpy: [0, 0, 90], radius: 3, length: 5}
