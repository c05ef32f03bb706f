description: A motor holds a pendulum against m g l sin θ; let go with damping d, it creeps at m g l sin θ / d.
robot:
  file: parts/pendulum.urdf
  position: [0, 0, 1]
  joints: {pivot: {damping: 200}}
  q: {pivot: 89deg}
apply:
  hold it level: {joint: pivot, position: 90deg, until: 2}
expect:
  angle: {joint: pivot, measure: q, at: 2, equals: 90deg, within: 1e-6}
  holding torque: {joint: pivot, measure: effort, at: 2, equals: 9.81, within: 0.01%}
  creeping speed: {joint: pivot, measure: qd, at: 2.1, equals: -0.04905, within: 0.01%}
