#pragma once

#include <vector>

#include "armlab/control.h"
#include "engine/control/step_response.h"

namespace armlab {

/// u = kp (q_ref - q) - kd q̇ + g(q): the law that gains are tuned for.
inline constexpr PdOptions plain_pd{
    .velocity_reference = false, .inertia_feedforward = false, .friction_feedforward = false};

/// One motor's simulated steps.
struct StepTrial {
  int joint = 0;
  StepResponse alone;     ///< With the other joints held.
  StepResponse together;  ///< With all stepping at once.
};

/// Steps each motor by `size` from the zero pose, with the base fixed, for `duration` seconds.
std::vector<StepTrial> try_steps(const ModelPtr& model, const Gains& gains, double size,
                                 double duration, double time_step);

}  // namespace armlab
