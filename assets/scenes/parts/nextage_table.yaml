# The Nextage at its table, with its hands raised clear of it.
extends: nextage.yaml

robot:
  q: {LARM_JOINT1: -0.4, RARM_JOINT1: -0.4}

bodies:
  table:
    position: [0.8, 0, 0.875]
    friction: 1
    color: [0.76, 0.62, 0.45]
    shapes:
      - {box: [1.4, 2.1, 0.05], position: [0, 0, -0.025]}
      - {box: [0.07, 0.07, 0.825], position: [0.6, 0.95, -0.4625]}
      - {box: [0.07, 0.07, 0.825], position: [0.6, -0.95, -0.4625]}
      - {box: [0.07, 0.07, 0.825], position: [-0.6, 0.95, -0.4625]}
      - {box: [0.07, 0.07, 0.825], position: [-0.6, -0.95, -0.4625]}
