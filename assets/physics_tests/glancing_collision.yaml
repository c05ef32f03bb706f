description: A ball hits a box off centre, with friction. Both momenta are kept, and energy is not gained.
world: {gravity: [0, 0, 0]}
bodies:
  ball: {sphere: 0.05, mass: 1, friction: 0.5, position: [-0.5, 0.1, 0.03], velocity: [2, 0, 0]}
  box: {box: [0.1, 0.3, 0.2], mass: 2, friction: 1, yaw: 20deg}
expect:
  they touch: {body: ball, with: box, measure: contact, until: 1, take: max, equals: true}
  momentum: {measure: momentum, until: 1, equals: start, within: 1e-6}
  angular momentum: {measure: angular_momentum, until: 1, equals: start, within: 0.5%}
  energy: {measure: energy, until: 1, at_most: 2.000001}
