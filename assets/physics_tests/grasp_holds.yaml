description: Pressed 2% harder than 2 μ N = m g asks, a block stays between two pads.
extends: parts/grasp.yaml
parameters:
  squeeze: {value: 5.0031, unit: N}
apply:
  left pad: {joint: left, effort: $squeeze}
  right pad: {joint: right, effort: $squeeze}
expect:
  slip in 10 s: {body: block, measure: drift, until: 10, equals: 0, within: 0.1mm}
  a pad's normal force: {link: left_pad, measure: normal_force, from: 0.1, until: 10, equals: $squeeze, within: 0.1%}
  weight carried: {body: block, measure: contact_force.z, from: 0.1, until: 10, equals: 4.905, within: 0.1%}
