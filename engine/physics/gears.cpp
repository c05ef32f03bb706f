#include "engine/physics/gears.h"

namespace armlab::physics {

void Gears::add(int follower, int leader, double ratio) {
  rows_.push_back({follower, leader, ratio});
  targets = work_ = Vector::Zero(std::ssize(rows_));
}

void Gears::factorize(const TreeMatrix& inertia) {
  const auto count = std::ssize(rows_);
  responses_.setZero(inertia.size(), count);
  delassus_.resize(count, count);
  for (int i = 0; i < count; ++i) {
    double* response = responses_.col(i).data();
    response[rows_[i].follower] = 1;
    response[rows_[i].leader] -= rows_[i].ratio;
    inertia.solve(response);
    for (int k = 0; k < count; ++k) delassus_(k, i) = rows_[k].of(response);
    delassus_(i, i) += 1e-12 * delassus_(i, i) + 1e-30;  // Joints without mass do not respond.
  }
  factors_.compute(delassus_);
}

void Gears::set_shortfalls(const double* velocity, double target_share) {
  for (int i = 0; i < work_.size(); ++i) {
    work_[i] = target_share * targets[i] - rows_[i].of(velocity);
  }
}

void Gears::apply_shortfalls(double* velocity) {
  factors_.solveInPlace(work_);
  Eigen::Map<Vector>(velocity, responses_.rows()) += responses_.lazyProduct(work_);
}

void Gears::project(double* change) {
  set_shortfalls(change, 0);
  apply_shortfalls(change);
}

void Gears::engage(double* velocity) {
  set_shortfalls(velocity, 1);
  apply_shortfalls(velocity);
}

const Vector& Gears::reactions(const double* velocity, const double* impulse) {
  set_shortfalls(velocity, 1);
  work_ -= responses_.transpose().lazyProduct(Eigen::Map<const Vector>(impulse, responses_.rows()));
  factors_.solveInPlace(work_);
  return work_;
}

}  // namespace armlab::physics
