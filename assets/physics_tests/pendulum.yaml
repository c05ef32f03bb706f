description: A pendulum let go at 60° keeps its energy, and swings with the period of the elliptic integral.
robot: {file: parts/pendulum.urdf, position: [0, 0, 1], q: {pivot: 60deg}}
expect:
  # Heights count from its lowest point. The error swings with the pendulum and does not grow.
  energy over 10 s: {measure: energy, until: 10, equals: 4.905, within: 0.2%}
  # I ω² / 2 = m g l (1 - cos 60°)
  top speed: {joint: pivot, measure: qd, until: 10, take: max, equals: 3.130527, within: 0.01%}
  # T = 4 √(I / m g l) K(sin 30°) = 2.153951 s, so it passes the bottom at 4.25 T = 9.154291 s.
  angle after 4¼ periods: {joint: pivot, measure: q, at: 9.154, equals: 0.000911, within: 0.002}
