#pragma once

#include <algorithm>
#include <cmath>

#include "armlab/model.h"

namespace armlab {

/// The textbook figures of one joint's answer to a step, gathered sample by sample.
class StepResponse {
 public:
  StepResponse(double start, double target) : start_(start), target_(target) {}

  void sample(double time, double q);

  double target() const { return target_; }
  double size() const { return target_ - start_; }
  /// From 10% to 90% of the step. Until it gets there, the time so far.
  double rise_time() const { return below_90_until_ - below_10_until_; }
  /// The furthest past the target, in percent of the step.
  double overshoot_percent() const { return 100 * std::max(0.0, peak_ - 1); }
  /// The last time at which it was over 2% of the step from the target.
  double settling_time() const { return outside_until_; }
  /// Of the last sample.
  double error() const { return error_; }

 private:
  double start_;
  double target_;
  double peak_ = 0;  ///< As a share of the step.
  double below_10_until_ = 0;
  double below_90_until_ = 0;
  double outside_until_ = 0;
  double error_ = 0;
};

/// Where a joint at q steps to: by `size`, or else the other way, or else as far as leaves it
/// room to overshoot by a tenth on the freer side.
double step_target(const Joint& joint, double q, double size);

}  // namespace armlab
