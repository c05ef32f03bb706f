format_version: 1
task: sandbox
parameters:
  mode: {value: slow, choices: [slow, fast], help: A choice, hidden: true}
  place: &place {value: [1, 0], unit: m, random: [[1, 2], [-1, 1]]}
  other: *place
bodies:
  floor: {plane: true}
  crate: {box: [0.2, 0.2, 0.1], position: [$place, 0.05], mass: 2}
apply:
  push: {body: crate, force: [12, 0, 0], until: 1}
expect:
  - {body: crate, measure: velocity.x, at: 1, equals: 1.095, within: 1%}
