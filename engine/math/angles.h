#pragma once

#include <cmath>
#include <numbers>

#include "armlab/geometry.h"

namespace armlab {

inline constexpr double pi = std::numbers::pi;
inline constexpr double degree = pi / 180;

/// The same angle in [-π, π].
inline double wrap_angle(double angle) { return std::remainder(angle, 2 * pi); }

/// The heading of a frame's x axis, seen from above.
inline double yaw_of(const Pose& pose) { return std::atan2(pose(1, 0), pose(0, 0)); }

/// The angle between a frame's z axis and the vertical.
inline double tilt_of(const Pose& pose) {
  return std::atan2(std::hypot(pose(0, 2), pose(1, 2)), pose(2, 2));
}

}  // namespace armlab
