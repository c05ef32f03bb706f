#include "engine/kinematics/ik_descent.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/kinematics/least_squares.h"

namespace armlab {

IkDescent::IkDescent(IkProblem& problem, const IkOptions& options)
    : problem_(problem),
      options_(options),
      lower_(problem.size()),
      upper_(problem.size()),
      dx_(problem.size()) {
  for (int k = 0; k < problem.size(); ++k) {
    lower_[k] = problem.unknowns()[k].lower;
    upper_[k] = problem.unknowns()[k].upper;
  }
}

void IkDescent::ignore_limits() {
  lower_.setConstant(-unlimited);
  upper_.setConstant(unlimited);
}

void IkDescent::step_within_limits(const IkProblem::Point& from, double damping) {
  J_ = from.J;
  e_ = from.e;
  trial_.x = from.x;
  for (;;) {
    damped_least_squares(J_, e_, damping, dx_);

    // The first joint to meet a limit stops there, and the others make up for it.
    int blocked = -1;
    double share = 1;
    for (int k = 0; k < dx_.size(); ++k) {
      const double room = (dx_[k] < 0 ? lower_[k] : upper_[k]) - trial_.x[k];
      if (std::abs(room) < share * std::abs(dx_[k])) {
        blocked = k;
        share = room / dx_[k];
      }
    }
    if (blocked < 0) break;
    trial_.x[blocked] = dx_[blocked] < 0 ? lower_[blocked] : upper_[blocked];
    e_ -= J_.col(blocked) * (trial_.x[blocked] - from.x[blocked]);
    J_.col(blocked).setZero();
  }
  trial_.x = (trial_.x + dx_).cwiseMax(lower_).cwiseMin(upper_);
}

bool IkDescent::run(IkProblem::Point& point, Patience patience) {
  // Damping in proportion to the cost keeps far steps short, and vanishes at the solution, where
  // the steps become Newton's. The floor keeps J Jᵀ + λ 1 invertible.
  constexpr double least_damping = 1e-13;
  const double least_gain = patience == Patience::brief ? 0.1 : 1e-12;
  double caution = 0.1;
  int slow_steps = 0;

  point.x = point.x.cwiseMax(lower_).cwiseMin(upper_);
  problem_.evaluate(point);
  for (int i = 0; i < options_.max_iterations && !point.within(options_.tolerance); ++i) {
    ++iterations_;
    step_within_limits(point, caution * point.cost + least_damping);
    problem_.evaluate(trial_);
    const double gain = 1 - trial_.cost / point.cost;
    if (gain > 0) {
      std::swap(point, trial_);
      caution /= 2;
    } else {
      caution = std::max(8 * caution, least_damping / point.cost);
    }
    slow_steps = gain > least_gain ? 0 : slow_steps + 1;
    if (slow_steps == (patience == Patience::brief ? 3 : 12)) break;
  }
  return point.within(options_.tolerance);
}

}  // namespace armlab
