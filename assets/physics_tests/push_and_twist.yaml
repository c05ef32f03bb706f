description: A force gives F t of momentum and a torque τ t of angular momentum.
world: {gravity: [0, 0, 0]}
bodies:
  box: {box: [0.3, 0.4, 0.1], mass: 2.4}
apply:
  push: {body: box, force: [1.2, 0, 0], until: 1}
  twist: {body: box, torque: [0, 0, 0.1], from: 0.5, until: 1}
expect:
  velocity: {body: box, measure: velocity, at: 2, equals: [0.5, 0, 0], within: 1e-9}
  # I = m (a² + b²) / 12 = 0.05 kg·m²
  spin: {body: box, measure: angular_velocity, at: 2, equals: [0, 0, 1], within: 1e-9}
