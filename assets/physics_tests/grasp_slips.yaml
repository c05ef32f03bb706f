description: Pressed 2% less, it slides down with g - 2 μ N / m, which is 2% of g.
extends: parts/grasp.yaml
parameters:
  squeeze: {value: 4.8069, unit: N}
apply:
  left pad: {joint: left, effort: $squeeze}
  right pad: {joint: right, effort: $squeeze}
expect:
  velocity after 1 s: {body: block, measure: velocity.z, at: 1, equals: -0.1962, within: 1%}
  fall after 1 s: {body: block, measure: displacement.z, at: 1, equals: -0.0981, within: 1%}
