description: With μ = 0.5 a block stays on a slope of 26°, just inside the friction cone of 26.6°.
extends: parts/slope.yaml
parameters: {slope: 26deg}
expect:
  creep in 10 s: {body: block, measure: drift, until: 10, equals: 0, within: 0.01mm}
  # m g cos θ
  normal force: {body: block, measure: normal_force, from: 0.1, until: 10, equals: 8.817170, within: 0.1%}
