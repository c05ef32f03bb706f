description: Balls of 1 and 3 kg collide head-on with e = 0.5.
world: {gravity: [0, 0, 0]}
bodies:
  light: {sphere: 0.05, mass: 1, restitution: 0.5, position: [-0.5, 0, 0], velocity: [2, 0, 0]}
  heavy: {sphere: 0.05, mass: 3, restitution: 1}
expect:
  momentum: {measure: momentum, until: 1, equals: [2, 0, 0], within: 1e-9}
  # (m1 - e m2) v / (m1 + m2), and (1 + e) m1 v / (m1 + m2)
  light ball's velocity: {body: light, measure: velocity.x, at: 1, equals: -0.25, within: 0.1%}
  heavy ball's velocity: {body: heavy, measure: velocity.x, at: 1, equals: 0.75, within: 0.1%}
