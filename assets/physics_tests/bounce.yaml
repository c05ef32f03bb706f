description: A ball dropped from 1 m rises to e² of that height, then to e⁴.
extends: parts/floor.yaml
bodies:
  floor: {restitution: 1}
  ball: {sphere: 0.05, mass: 0.2, position: [0, 0, 1.05], restitution: 0.8}
expect:
  # Heights are of the centre, which is 0.05 m above the ball's lowest point.
  first bounce: {body: ball, measure: position.z, from: 0.5, until: 1.15, take: max, equals: 0.69, within: 1%}
  second bounce: {body: ball, measure: position.z, from: 1.2, until: 1.7, take: max, equals: 0.4596, within: 1%}
  # It is seen to touch within one step of travel, which is 4.4 mm at the first impact.
  depth in the floor: {body: ball, measure: position.z, until: 1.7, at_least: 0.0456}
