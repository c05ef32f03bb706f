# The Nextage on its stand, with the course's hand frames.
robot:
  file: nextage
  position: [0, 0, 0.85]
  friction: 0.5
  frames:
    LHAND: {link: LARM_JOINT5_Link, position: [0.0525, 0.029, -0.02]}
    RHAND: {link: RARM_JOINT5_Link, position: [0.0525, -0.029, -0.02]}
  tools: [LHAND, RHAND]
  gains: nextage

bodies:
  floor: {plane: true, friction: 1}
