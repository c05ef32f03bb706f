# The delta robot in its frame, with its chains closed and its vacuum cup.
parameters:
  cup_force: {value: 4, unit: N, range: [0.001, 10000], help: The cup lets go above this pull}
  # These terms come from the model's tree, which knows nothing of the closed chains.
  pd.gravity_feedforward: false
  pd.inertia_feedforward: false
  pd.implicit_damping: false

robot:
  file: delta
  position: [0, 0, 0.44]
  tools: [cup]
  gains: {motor1: {p: 200, d: 1.4}, motor2: {p: 200, d: 1.4}, motor3: {p: 200, d: 1.4}}
  joints:
    rod1_left_pitch: {passive: true}
    rod1_left_swing: {passive: true}
    rod1_right_pitch: {passive: true}
    rod1_right_swing: {passive: true}
    rod2_left_pitch: {passive: true}
    rod2_left_swing: {passive: true}
    rod2_right_pitch: {passive: true}
    rod2_right_swing: {passive: true}
    rod3_left_pitch: {passive: true}
    rod3_left_swing: {passive: true}
    rod3_right_pitch: {passive: true}
    rod3_right_swing: {passive: true}
    platform_swing: {passive: true}
    platform_pitch: {passive: true}
    platform_roll: {passive: true}

closures:
  rod1_right:
    a: {link: rod1_right, position: [0.36, 0, 0]}
    b: {link: platform, position: [0.035, -0.03, 0]}
  rod2_left:
    a: {link: rod2_left, position: [0.36, 0, 0]}
    b: {link: platform, position: [-0.043480762, 0.015310889, 0]}
  rod2_right:
    a: {link: rod2_right, position: [0.36, 0, 0]}
    b: {link: platform, position: [0.008480762, 0.045310889, 0]}
  rod3_left:
    a: {link: rod3_left, position: [0.36, 0, 0]}
    b: {link: platform, position: [0.008480762, -0.045310889, 0]}
  rod3_right:
    a: {link: rod3_right, position: [0.36, 0, 0]}
    b: {link: platform, position: [-0.043480762, -0.015310889, 0]}

cups:
  cup: {link: cup, radius: 0.006, max_force: $cup_force}

bodies:
  table: {plane: true, friction: 1}
  stand:
    color: [0.62, 0.64, 0.68]
    shapes:
      - {box: [0.02, 0.02, 0.5], position: [0.18, 0.3118, 0.25], yaw: 60deg}
      - {box: [0.37, 0.02, 0.02], position: [0.0925, 0.1602, 0.51], yaw: 60deg}
      - {box: [0.02, 0.02, 0.5], position: [-0.36, 0, 0.25], yaw: 180deg}
      - {box: [0.37, 0.02, 0.02], position: [-0.185, 0, 0.51], yaw: 180deg}
      - {box: [0.02, 0.02, 0.5], position: [0.18, -0.3118, 0.25], yaw: -60deg}
      - {box: [0.37, 0.02, 0.02], position: [0.0925, -0.1602, 0.51], yaw: -60deg}
