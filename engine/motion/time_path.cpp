// Time-optimal timing along a path (Bobrow; Pham's reachability form), then smoothed.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "armlab/error.h"
#include "armlab/motion.h"

namespace armlab {
namespace {

constexpr double smoothing_time = 0.05;  ///< Accelerations build up over this long.
constexpr double shortest_knot_spacing = 0.01;
constexpr int most_knots = 800;  ///< So a slow motion takes no more memory.

/// The spline through the points, over s: the time that each chord would take at full speed.
std::optional<Trajectory> path_through(const std::vector<Vector>& points, const Vector& max_speed) {
  std::vector<double> knots{0};
  std::vector<Vector> kept{points.front()};
  for (const Vector& point : points) {
    const double chord = (point - kept.back()).cwiseQuotient(max_speed).norm();
    if (chord < 1e-9) continue;
    knots.push_back(knots.back() + chord);
    kept.push_back(point);
  }
  const std::size_t last = kept.size() - 1;
  if (last == 0) return std::nullopt;
  return Trajectory::cubic_spline(knots, kept, (kept[1] - kept[0]) / knots[1],
                                  (kept[last] - kept[last - 1]) / (knots[last] - knots[last - 1]));
}

/// ṡ² at evenly spaced s, from rest to rest. With q̇ = q' ṡ and q̈ = q' s̈ + q'' ṡ², the limits cap
/// ṡ²; a pass forwards then speeds up as hard as it may, and a pass backwards brakes in time.
std::vector<double> squared_rates(const Trajectory& path, int cells, const Vector& max_speed,
                                  const Vector& max_acceleration) {
  const double ds = path.duration() / cells;
  Matrix slope(path.size(), cells + 1);
  Matrix bend(path.size(), cells + 1);
  std::vector<double> cap(cells + 1);
  Setpoint point;
  for (int k = 0; k <= cells; ++k) {
    path.at(std::min(k * ds, path.duration()), point);
    slope.col(k) = point.qd.cwiseQuotient(max_acceleration);
    bend.col(k) = point.qdd.cwiseQuotient(max_acceleration);
    const double speed = point.qd.cwiseQuotient(max_speed).lpNorm<Eigen::Infinity>();
    // Bends may use most of the acceleration, and leave the rest for changing speed.
    cap[k] = 1 / std::max({speed * speed, bend.col(k).lpNorm<Eigen::Infinity>() / 0.9, 1e-2});
  }

  // Smoothing mixes the speeds of neighbours, so each must suit all that are within its reach.
  std::vector<double> x(cells + 1);
  for (int k = 0; k <= cells; ++k) {
    x[k] = cap[k];
    for (int n = 1; n <= cells && n * ds < std::sqrt(x[k]) * smoothing_time / 4; ++n) {
      x[k] = std::min({x[k], cap[std::max(k - n, 0)], cap[std::min(k + n, cells)]});
    }
  }

  const auto most_gained = [&](int k, double direction) {
    double rate = 1e6;
    for (int i = 0; i < path.size(); ++i) {
      if (slope(i, k) == 0) continue;
      const double helped = direction * std::copysign(1.0, slope(i, k)) * bend(i, k) * x[k];
      rate = std::min(rate, (1 - helped) / std::abs(slope(i, k)));
    }
    return 2 * ds * rate;
  };
  x.front() = x.back() = 0;
  for (int k = 0; k < cells; ++k) x[k + 1] = std::min(x[k + 1], x[k] + most_gained(k, 1));
  for (int k = cells; k > 0; --k) x[k - 1] = std::min(x[k - 1], x[k] + most_gained(k, -1));
  return x;
}

/// s(t), with constant s̈ in each cell.
class Progress {
 public:
  Progress(const std::vector<double>& squared_rates, double ds) : ds_(ds) {
    for (const double x : squared_rates) rates_.push_back(std::sqrt(x));
    for (std::size_t k = 1; k < rates_.size(); ++k) {
      const double h = 2 * ds / (rates_[k - 1] + rates_[k]);
      areas_.push_back(areas_.back() + area_in_cell(k - 1, h, h));
      times_.push_back(times_.back() + h);
    }
  }

  double duration() const { return times_.back() + smoothing_time; }

  /// The mean of s over the last `smoothing_time`: on the same path, and free of jumps in s̈.
  double smoothed(double t) const {
    return (integral(t) - integral(t - smoothing_time)) / smoothing_time;
  }

 private:
  double area_in_cell(std::size_t k, double t, double h) const {
    const double acceleration = (rates_[k + 1] - rates_[k]) / h;
    return t * (static_cast<double>(k) * ds_ + t * (rates_[k] / 2 + t * acceleration / 6));
  }

  double integral(double t) const {
    if (t <= 0) return 0;
    const std::size_t k = std::ranges::upper_bound(times_, t) - times_.begin() - 1;
    if (k + 1 == times_.size()) return areas_[k] + (t - times_[k]) * static_cast<double>(k) * ds_;
    return areas_[k] + area_in_cell(k, t - times_[k], times_[k + 1] - times_[k]);
  }

  double ds_;
  std::vector<double> rates_;
  std::vector<double> times_{0};
  std::vector<double> areas_{0};
};

void check_path(const std::vector<Vector>& points, const Vector& max_speed,
                const Vector& max_acceleration) {
  if (points.empty()) throw Error("time_path: there are no points; give one or more");
  const Eigen::Index size = points.front().size();
  for (const Vector& point : points) {
    if (point.size() != size || !point.allFinite()) {
      throw Error(fmt::format("time_path: every point needs {} finite values", size));
    }
  }
  for (const Vector* limit : {&max_speed, &max_acceleration}) {
    if (limit->size() != size || !limit->allFinite() || !(limit->array() > 0).all()) {
      throw Error(fmt::format(
          "time_path: give {} speed and {} acceleration limits, each finite and above 0", size,
          size));
    }
  }
}

}  // namespace

Trajectory time_path(const std::vector<Vector>& points, const Vector& max_speed,
                     const Vector& max_acceleration) {
  check_path(points, max_speed, max_acceleration);
  const std::optional<Trajectory> path = path_through(points, max_speed);
  if (!path) return Trajectory::quintic(points.front(), points.back(), smoothing_time);

  const int cells = std::max(400, 8 * static_cast<int>(points.size()));
  const Progress progress(squared_rates(*path, cells, max_speed, max_acceleration),
                          path->duration() / cells);

  const int pieces = static_cast<int>(
      std::min<double>(most_knots, std::ceil(progress.duration() / shortest_knot_spacing)));
  std::vector<double> times;
  std::vector<Vector> samples;
  Setpoint point;
  for (int k = 0; k <= pieces; ++k) {
    times.push_back(progress.duration() * k / pieces);
    path->at(progress.smoothed(times.back()), point);
    samples.push_back(point.q);
  }
  samples.back() = points.back();

  const Trajectory timed = Trajectory::cubic_spline(times, samples);
  const double excess = timed.peak_speed().cwiseQuotient(max_speed).maxCoeff();
  return excess > 1 ? timed.slowed(excess) : timed;
}

}  // namespace armlab
