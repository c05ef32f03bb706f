description: Five boxes of 0.5 kg stand still on each other, and each contact carries the weight above it.
extends: parts/floor.yaml
bodies:
  box1: &box {box: [0.1, 0.1, 0.1], mass: 0.5, friction: 0.7, position: [0, 0, 0.05]}
  box2: {<<: *box, position: [0.01, 0, 0.15], yaw: 20deg}
  box3: {<<: *box, position: [0, 0.01, 0.25]}
  box4: {<<: *box, position: [-0.01, 0, 0.35], yaw: 45deg}
  box5: {<<: *box, position: [0, 0, 0.45]}
expect:
  top box's drift in 10 s: {body: box5, measure: drift, until: 10, equals: 0, within: 0.1mm}
  # The solver stops within 1e-5 m/s, which for 2.5 kg in 1 ms is 0.1% of the weight.
  force on the floor: {body: floor, measure: contact_force, from: 0.5, until: 10, equals: [0, 0, -24.525], within: 0.5%}
  force under the top box: {body: box5, with: box4, measure: normal_force, from: 0.5, until: 10, equals: 4.905, within: 0.1%}
  penetration: {body: box1, measure: penetration, until: 10, equals: 0, within: 0.1mm}
