#pragma once

namespace armlab::test {

/// The Nextage, with a crate on the floor in front of it.
inline constexpr const char* crate_scene = R"(
name: crate
task: sandbox
extends: parts/nextage.yaml
parameters:
  time_limit: 0.2
  mass: 2
bodies:
  crate: {box: [0.4, 0.4, 0.4], mass: $mass, friction: 0.3, position: [1, 0, 0.2]}
view: {target: [0.4, 0, 0.8], distance: 3.5}
)";

}  // namespace armlab::test
