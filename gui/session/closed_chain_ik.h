#pragma once

#include <optional>

#include "armlab/ik.h"
#include "armlab/scene.h"

namespace armlab::gui {

/// A point for a frame of the robot, in its root link's frame.
struct PointTarget {
  int frame = 0;
  Vector3 point = Vector3::Zero();
};

/// Whether the scene closes chains within its robot, as a delta robot's does.
bool has_closed_chains(const Scene& scene);

/// Joint values near q with the robot's chains closed. With a target, all joints move to bring the
/// frame as near to it as they can; without one, the driven joints keep their values.
IkResult solve_closed_chains(const Scene& scene, const Vector& q,
                             const std::optional<PointTarget>& target);

}  // namespace armlab::gui
