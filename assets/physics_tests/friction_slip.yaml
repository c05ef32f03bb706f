description: On a slope of 27°, just outside the cone, it slides with g (sin θ - μ cos θ).
extends: parts/slope.yaml
parameters: {slope: 27deg}
expect:
  speed after 2 s: {body: block, measure: speed, at: 2, equals: 0.166520, within: 0.5%}
  distance after 2 s: {body: block, measure: drift, at: 2, equals: 0.166520, within: 0.5%}
