#pragma once

#include <Eigen/Cholesky>
#include <vector>

#include "armlab/geometry.h"
#include "engine/math/tree_matrix.h"

namespace armlab::physics {

/// A body's mimic joints, as the equalities G v = target. They are solved exactly inside every
/// response of the body: as rows of their own, a light leader with a heavy follower would need
/// thousands of sweeps, and gain energy with fewer.
class Gears {
 public:
  /// The coordinate `follower` moves at `ratio` times the speed of `leader`.
  void add(int follower, int leader, double ratio);
  bool empty() const { return rows_.empty(); }

  /// For the factorized inertia A of this step.
  void factorize(const TreeMatrix& inertia);
  /// Takes out of a change of velocity what the gears do not allow.
  void project(double* change);
  /// Brings G v to `targets`.
  void engage(double* velocity);
  /// The gears' own impulses, where `velocity` also receives the generalised `impulse`.
  const Vector& reactions(const double* velocity, const double* impulse);

  Vector targets;

 private:
  struct Row {
    int follower;
    int leader;
    double ratio;
    double of(const double* v) const { return v[follower] - ratio * v[leader]; }
  };

  void set_shortfalls(const double* velocity, double target_share);
  void apply_shortfalls(double* velocity);

  std::vector<Row> rows_;
  Matrix responses_;  ///< A⁻¹ Gᵀ
  Matrix delassus_;   ///< G A⁻¹ Gᵀ
  Eigen::LLT<Matrix> factors_;
  Vector work_;
};

}  // namespace armlab::physics
