#pragma once

// Small worlds in one call.

#include <cmath>

#include "armlab/world.h"
#include "tests/support/support.h"

namespace armlab::test {

inline constexpr double g = 9.81;
inline constexpr double dt = 1e-3;

inline void run_for(World& world, double seconds) {
  for (long k = std::lround(seconds / world.options().time_step); k > 0; --k) world.step();
}

/// Its top is at z = 0.
inline BodyId add_floor(World& world, double friction = 1, bool plane = false) {
  const BodyId floor =
      plane ? world.add_shape(Shape::plane(), 0)
            : world.add_shape(Shape::box({20, 20, 1}), 0, {.pose = make_pose({0, 0, -0.5})});
  world.set_friction(floor, friction);
  return floor;
}

inline BodyId add_solid(World& world, const Shape& shape, const Vector3& position, double mass = 1,
                        double friction = 1) {
  const BodyId body = world.add_shape(shape, mass, {.pose = make_pose(position)});
  world.set_friction(body, friction);
  return body;
}

inline BodyId add_cube(World& world, const Vector3& position, double mass = 1,
                       double friction = 1) {
  return add_solid(world, Shape::box({0.1, 0.1, 0.1}), position, mass, friction);
}

inline Vector3 position_of(const World& world, BodyId body) {
  return world.body_state(body).pose.translation();
}

inline Vector one(double value) { return Vector::Constant(1, value); }

/// A 2 kg point mass, 0.5 m below a joint, with no shape.
inline ModelPtr pendulum(Joint joint = {}) {
  joint.name = "swing";
  joint.axis = Vector3::UnitY();
  const Link bob{.name = "bob", .parent = 0, .joint = 0, .inertia = {2, {0, 0, -0.5}}};
  return std::make_shared<RobotModel>("pendulum", std::vector<Link>{{.name = "base"}, bob},
                                      std::vector<Joint>{joint});
}
inline constexpr double pendulum_inertia = 0.5;

}  // namespace armlab::test
