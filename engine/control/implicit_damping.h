#pragma once

#include "armlab/model.h"
#include "engine/math/tree_matrix.h"

namespace armlab {

/// Turns a PD torque into one that damps the speed at the end of the step.
///
/// Let τ₀ give the robot the planned acceleration, and let a torque τ give it `a` more:
///   (M + dt D) a = τ - τ₀ + d,
/// where D is the joints' own damping and d is all that the model leaves out: contact,
/// sticking, a load in the hand. Damping the final speed means τ = u - dt Kd a, so
///   (M + dt D + dt Kd) a = u - τ₀ + d.
/// d is taken from the last step. Without it, a steady load would pass for acceleration, and the
/// joints would be softer than their kp.
class ImplicitDamping {
 public:
  ImplicitDamping(ModelPtr model, double time_step);

  void set_gains(const Vector& kd);

  /// Replaces u by τ, within the effort limits. `planned_speed` is the speed at the end of the
  /// step under the planned acceleration, and `model_torque` gives it, but for the viscous damping.
  void apply(const Vector& q, const Vector& qd, const Vector& planned_speed,
             const Vector& model_torque, Vector& u);

 private:
  void observe_disturbance(const Vector& qd);
  void refresh_inertia(const Vector& q);
  void factorize(const Vector& kd, TreeMatrix& factors);
  void solve(const TreeMatrix& factors, const Vector& u);
  bool pin_saturated_joints(Vector& u);

  ModelPtr model_;
  double dt_;
  Vector kd_;
  Vector limit_;
  Vector joint_damping_;

  Vector q_of_inertia_;  ///< Where inertia_ was computed.
  Matrix inertia_;       ///< M + dt D.
  TreeMatrix factors_;
  bool stale_ = true;

  bool has_last_step_ = false;
  Vector last_planned_speed_;
  Vector last_surplus_;  ///< τ - τ₀.
  Vector disturbance_;

  // Scratch space.
  Vector planned_torque_;
  Vector acceleration_;
  Vector free_kd_;  ///< kd, with 0 for the joints whose torque is at its limit.
  TreeMatrix saturated_factors_;
};

}  // namespace armlab
