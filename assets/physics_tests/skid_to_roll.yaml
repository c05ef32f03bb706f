description: A ball that starts without spin skids until it rolls, at 5/7 of its speed.
extends: parts/floor.yaml
bodies:
  ball: {sphere: 0.05, mass: 1, friction: 0.3, position: [0, 0, 0.05], velocity: [2, 0, 0]}
expect:
  # v - μ g t
  while it skids: {body: ball, measure: velocity.x, at: 0.1, equals: 1.705700, within: 0.1%}
  once it rolls: {body: ball, measure: velocity.x, from: 0.3, until: 2, equals: 1.428571, within: 0.1%}
