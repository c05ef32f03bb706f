description: A thrown ball follows its parabola.
bodies:
  ball: {sphere: 0.05, mass: 0.2, position: [0, 0, 1], velocity: [3, 0, 5]}
expect:
  # x = vx t and z = z0 + vz t - g t² / 2. A step of dt lags by g t dt / 2, which is 4.9 mm here.
  position after 1 s: {body: ball, measure: position, at: 1, equals: [3, 0, 1.095], within: 5mm}
  velocity after 1 s: {body: ball, measure: velocity, at: 1, equals: [3, 0, -4.81], within: 1e-9}
  # z0 + vz² / 2g
  apex: {body: ball, measure: position.z, until: 1, take: max, equals: 2.274210, within: 3mm}
