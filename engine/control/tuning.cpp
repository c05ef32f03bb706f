#include <fmt/format.h>

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>
#include <vector>

#include "armlab/control.h"
#include "armlab/error.h"
#include "engine/control/actuation.h"
#include "engine/control/gains.h"
#include "engine/math/angles.h"
#include "engine/math/random.h"

namespace armlab {
namespace {

/// Of a symmetric matrix with no negative eigenvalue. Squaring it again and again leaves only the
/// dominant eigenvector v, as v vᵀ, and the trace of A v vᵀ is the eigenvalue.
double largest_eigenvalue(const Matrix& A) {
  constexpr int squarings = 24;
  if (!(A.trace() > 0)) return 0;
  Matrix power = A / A.trace();
  for (int k = 0; k < squarings; ++k) {
    power = power.lazyProduct(power).eval();
    power /= power.trace();
  }
  return A.cwiseProduct(power).sum();
}

std::vector<Matrix> inertia_across_workspace(const RobotModel& model) {
  constexpr int pose_count = 64;
  Random random(0, "tuning");
  std::vector<Matrix> samples;
  Vector q(model.dof());
  for (int k = 0; k < pose_count; ++k) {
    for (int i = 0; i < model.dof(); ++i) {
      const Joint& joint = model.joint(i);
      const double lower =
          std::isfinite(joint.lower) ? joint.lower : std::min(joint.upper, pi) - 2 * pi;
      const double upper = std::isfinite(joint.upper) ? joint.upper : lower + 2 * pi;
      q[i] = k == 0 ? std::clamp(0.0, lower, upper) : random.uniform(lower, upper);
    }
    samples.push_back(mass_matrix(model, q));
  }
  return samples;
}

/// One inertia per joint, Λ, with diag(Λ) ≥ M at every sampled pose: each joint's largest own
/// inertia, times what the coupling between the joints can add to it.
Vector bounding_inertia(const RobotModel& model) {
  const std::vector<Matrix> samples = inertia_across_workspace(model);
  Vector own = Vector::Constant(model.dof(), 1e-9);
  for (const Matrix& M : samples) own = own.cwiseMax(M.diagonal());
  const Vector scale = own.cwiseSqrt().cwiseInverse();
  double coupling = 1;
  for (const Matrix& M : samples) {
    coupling = std::max(coupling, largest_eigenvalue(scale.asDiagonal() * M * scale.asDiagonal()));
  }
  return coupling * own;
}

}  // namespace

Gains tune_gains(const RobotModel& model, double settling_time, double time_step) {
  check_time_step(time_step);
  const int n = model.dof();
  const Vector inertia = bounding_inertia(model);
  const double rate = 5 / settling_time;
  Gains gains{Vector::Zero(n), Vector::Zero(n), Vector::Zero(n)};
  for (int i = 0; i < n; ++i) {
    const Joint& joint = model.joint(i);
    if (!is_driven(joint)) continue;
    gains.kp[i] = std::max(4 * rate * rate * inertia[i], joint.friction / 1e-3);
    gains.kd[i] = gains.kp[i] / rate;
  }
  return gains;
}

double damping_stability_number(const RobotModel& model, const Gains& gains, const Vector& q,
                                double time_step) {
  check_time_step(time_step);
  check_per_joint(model, gains.kd, "kd");
  // M⁻¹ Kd has the eigenvalues of the symmetric √Kd M⁻¹ √Kd.
  const int n = model.dof();
  Vector root_kd(n);
  for (int i = 0; i < n; ++i) root_kd[i] = is_driven(model.joint(i)) ? std::sqrt(gains.kd[i]) : 0;
  const Eigen::LLT<Matrix> M(mass_matrix(model, q));
  if (M.info() != Eigen::Success) return unlimited;
  Matrix A(n, n);
  for (int i = 0; i < n; ++i) {
    const Vector column = M.solve(Vector(root_kd[i] * Vector::Unit(n, i)));
    A.col(i) = root_kd.cwiseProduct(column);
  }
  return time_step * largest_eigenvalue(A);
}

}  // namespace armlab
