#include "engine/control/step_response.h"

namespace armlab {

void StepResponse::sample(double time, double q) {
  const double share = (q - start_) / (target_ - start_);
  peak_ = std::max(peak_, share);
  if (peak_ < 0.1) below_10_until_ = time;
  if (peak_ < 0.9) below_90_until_ = time;
  if (std::abs(share - 1) > 0.02) outside_until_ = time;
  error_ = std::abs(q - target_);
}

double step_target(const Joint& joint, double q, double size) {
  constexpr double with_overshoot = 1.1;
  for (const double step : {size, -size}) {
    const double furthest = q + with_overshoot * step;
    if (furthest >= joint.lower && furthest <= joint.upper) return q + step;
  }
  const double stop = joint.upper - q >= q - joint.lower ? joint.upper : joint.lower;
  return q + (stop - q) / with_overshoot;
}

}  // namespace armlab
