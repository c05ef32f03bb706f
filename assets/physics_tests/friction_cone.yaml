description: Friction is the same in every direction, so a sliding block stops v² / 2μg straight ahead.
extends: parts/floor.yaml
bodies:
  along: {box: [0.1, 0.1, 0.04], mass: 1, friction: 0.5, position: [0, -1, 0.02], velocity: [2, 0, 0]}
  askew: {box: [0.1, 0.1, 0.04], mass: 1, friction: 0.5, position: [0, 0, 0.02], velocity: [1.6, 1.2, 0]}
expect:
  along an axis: {body: along, measure: displacement, at: 1, equals: [0.407747, 0, 0], within: 0.5%}
  between the axes: {body: askew, measure: displacement, at: 1, equals: [0.326198, 0.244648, 0], within: 0.5%}
  # m g, in every step: it neither skips nor chatters.
  normal force: {body: askew, measure: normal_force, from: 0.01, until: 0.4, equals: 9.81, within: 1%}
