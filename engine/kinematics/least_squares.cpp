#include "engine/kinematics/least_squares.h"

#include <algorithm>
#include <cmath>

namespace armlab {
namespace {

template <int Rows>
void damped_step(const Matrix& J, const Vector& e, double lambda, Vector& dx) {
  using Square = Eigen::Matrix<double, Rows, Rows>;
  using Column = Eigen::Matrix<double, Rows, 1>;
  const Eigen::Index n = Rows == Eigen::Dynamic ? J.rows() : Rows;
  const auto column = [&](int k) { return Eigen::Map<const Column>(J.data() + k * n, n); };
  Square A = lambda * Square::Identity(n, n);
  for (int k = 0; k < J.cols(); ++k) {
    for (int j = 0; j < n; ++j) A.col(j) += column(k) * column(k)[j];
  }

  // Solves A y = e by Gaussian elimination. A is symmetric and positive definite, so its
  // columns can stand for its rows, and it needs no pivoting.
  Column y = e;
  Column inverse_pivot(n);
  for (int k = 0; k < n; ++k) {
    inverse_pivot[k] = 1 / std::max(A(k, k), lambda);
    for (int j = k + 1; j < n; ++j) {
      const double factor = A(j, k) * inverse_pivot[k];
      A.col(j) -= factor * A.col(k);
      y[j] -= factor * y[k];
    }
  }
  for (Eigen::Index k = n - 1; k >= 0; --k) {
    for (Eigen::Index j = k + 1; j < n; ++j) y[k] -= A(j, k) * y[j];
    y[k] *= inverse_pivot[k];
  }
  for (int k = 0; k < J.cols(); ++k) dx[k] = column(k).dot(y);
}

}  // namespace

[[gnu::flatten]] void damped_least_squares(const Matrix& J, const Vector& e, double lambda,
                                           Vector& dx) {
  dx.resize(J.cols());
  if (J.rows() == 6) return damped_step<6>(J, e, lambda, dx);
  damped_step<Eigen::Dynamic>(J, e, lambda, dx);
}

// The singular value decomposition by Jacobi's method. Turning two equations into each other
// changes no solution, and once all rows are orthogonal, each can be solved by itself.
Vector pinv_times(const Matrix& J, Vector e) {
  const double negligible = 1e-24 * J.squaredNorm();
  Matrix rows = J.transpose();
  for (int sweep = 0, turns = 1; sweep < 50 && turns > 0; ++sweep) {
    turns = 0;
    for (int i = 0; i < e.size(); ++i) {
      for (int j = 0; j < i; ++j) {
        const double a = rows.col(i).squaredNorm();
        const double b = rows.col(j).squaredNorm();
        const double overlap = rows.col(i).dot(rows.col(j));
        if (std::min(a, b) <= negligible || overlap * overlap <= 1e-30 * a * b) continue;
        const double angle = std::atan(2 * overlap / (a - b)) / 2;
        const auto turn = [c = std::cos(angle), s = std::sin(angle)](double& x, double& y) {
          const double turned_x = c * x + s * y;
          y = c * y - s * x;
          x = turned_x;
        };
        for (int k = 0; k < rows.rows(); ++k) turn(rows(k, i), rows(k, j));
        turn(e[i], e[j]);
        ++turns;
      }
    }
  }
  Vector dx = Vector::Zero(J.cols());
  for (int i = 0; i < e.size(); ++i) {
    const double sigma_squared = rows.col(i).squaredNorm();
    if (sigma_squared > negligible) dx += rows.col(i) * (e[i] / sigma_squared);
  }
  return dx;
}

}  // namespace armlab
