#pragma once

#include <array>
#include <cstdint>

#include "armlab/model.h"

namespace armlab {

/// Where one frame should be, in the root link's frame.
struct IkTarget {
  int frame = 0;
  Pose pose = Pose::Identity();
  /// Which errors count: position along, then rotation about, the x, y and z axes of `pose`.
  /// Leaving out one rotation lets the frame spin freely about that axis.
  std::array<bool, 6> axes{true, true, true, true, true, true};
};

struct IkOptions {
  enum class Method {
    robust,          ///< Error r θ, damping, hard joint limits and seeded restarts.
    pseudo_inverse,  ///< The course's dq = pinv(J) [dp; r sin θ], which knows no limits.
  };

  Method method = Method::robust;
  std::vector<int> held_joints;  ///< These keep their start values.
  double tolerance = 1e-7;       ///< In m and rad.
  int max_iterations = 100;      ///< For each start.
  int restarts = 100;            ///< 0 stays on the branch of the start.
  std::uint64_t seed = 0;
};

struct IkResult {
  enum class Status { solved, unreachable, outside_limits };

  Status status = Status::unreachable;
  Vector q;                   ///< The solution, or else the nearest pose found.
  double position_error = 0;  ///< The largest among the targets, in m.
  double rotation_error = 0;  ///< Likewise, in rad.
  int iterations = 0;

  bool solved() const { return status == Status::solved; }
};

/// Joint values, near q_start where there is a choice, that meet all the targets at once.
IkResult solve_ik(const RobotModel& model, const std::vector<IkTarget>& targets,
                  const Vector& q_start, const IkOptions& options = {});

/// One step of the course's method: dq = pinv(J) [dp; r sin θ], with r, θ from R_d R_eᵀ.
Vector pseudo_inverse_step(const RobotModel& model, const IkTarget& target, const Vector& q);

}  // namespace armlab
