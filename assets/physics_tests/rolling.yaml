description: Down a slope, a sphere rolls with 5/7 of g sin θ and a cylinder with 2/3.
extends: parts/slope.yaml
bodies:
  block: none
  # Their centres are 0.05 m off the ramp, along its normal.
  sphere: {sphere: 0.05, mass: 1, friction: 1, position: [0.017101007, -0.3, 0.046984631]}
  cylinder:
    cylinder: {radius: 0.05, length: 0.1}
    mass: 1
    friction: 1
    position: [0.017101007, 0.3, 0.046984631]
    rpy: [90deg, 0, 0]
expect:
  sphere's speed after 1 s: {body: sphere, measure: speed, at: 1, equals: 2.396584, within: 0.5%}
  sphere's spin, v / r: {body: sphere, measure: angular_speed, at: 1, equals: 47.93168, within: 0.5%}
  cylinder's speed after 1 s: {body: cylinder, measure: speed, at: 1, equals: 2.236812, within: 0.5%}
