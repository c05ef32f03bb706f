# A ramp that falls towards +x, and a block whose origin is on the ramp's surface.
parameters:
  slope: {value: 20deg, unit: rad}
bodies:
  ramp:
    rpy: [0, $slope, 0]
    shapes: [{box: [8, 2, 0.1], position: [0, 0, -0.05]}]
    friction: 1
  block:
    rpy: [0, $slope, 0]
    shapes: [{box: [0.1, 0.1, 0.04], position: [0, 0, 0.02]}]
    mass: 1
    friction: 0.5
    color: [0.86, 0.27, 0.2]
