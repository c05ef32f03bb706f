# The five-joint block stacker of a robotics course at Carnegie Mellon.
# The course gives the table alone. Masses, motors, damping and the cup are assumptions.
format_version: 1
name: stacker
convention: standard  # Rz(theta) T(a, 0, d) Rx(alpha)
length_unit: mm
angle_unit: deg
tube_radius: 14

# Each joint is a 0.4 kg motor that turns without stops; `mass` is that of the tubes after it.
defaults: {type: continuous, motor_mass: 0.4, velocity: 3, damping: 0.05}

joints:
  - {name: joint1, a: 0,      alpha: 90, d: 56.05,  mass: 0.02, effort: 20}
  - {name: joint2, a: 330.30, alpha: 0,  d: 103.55, mass: 0.13, effort: 20}
  - {name: joint3, a: 254.10, alpha: 0,  d: -73.05, mass: 0.10, effort: 10}
  - {name: joint4, a: 0,      alpha: 90, d: 91.00,  mass: 0.03, effort: 4}
  - {name: joint5, a: 0,      alpha: 0,  d: 213.75, mass: 0.06, effort: 2}

# The vacuum cup. The frame is in the middle of its face, with z pointing out of it.
tool: {name: tool, radius: 9, length: 25, mass: 0.01}
