robot:
  file: arm.yaml
  gains: {shoulder: {p: 100, i: 1, d: 6}, elbow: {p: 50, d: 2}}
  links: {link1: {mass: 2, friction: 1, color: [1, 0, 0], inertia: {com: [0, 0, 0], tensor: [1, 1, 1]}}}
  joints: {elbow: {lower: -1, upper: unlimited, max_effort: 5, damping: 0.1, friction: 0.1}}
bodies:
  post: {cylinder: {radius: 0.02, length: 0.2}, position: [0.5, 0, 1], rotation: [1, 0, 0, 0, 1, 0, 0, 0, 1]}
  pill: {capsule: {radius: 0.02, length: 0.2}, position: [2, 0, 1], mass: 1, hidden: true}
cups:
  cup: {link: link2, radius: 8mm, max_force: 10, max_tilt: 10deg, stiffness: 2e4}
closures:
  pin: {a: {link: link2, position: [0, 0, 0.8]}, b: {body: post, position: [0, 0, 0]}}
camera: {position: [0.4, 0, 0.8], look_at: [0.4, 0, 0], width: 16, height: 12, field_of_view: 45deg}
view: {target: [0, 0, 0], distance: 2, azimuth: 0.7, elevation: 0.45}
