#include "armlab/motion.h"
#include "engine/math/random.h"
#include "tests/support/support.h"

namespace armlab {
namespace {

Vector pair_of(double a, double b) { return Eigen::Vector2d(a, b); }

const std::vector<double> knot_times{0, 0.4, 1.5, 2, 3.7};

std::vector<Vector> knot_points() {
  Random random(1);
  std::vector<Vector> points;
  while (points.size() < knot_times.size()) {
    points.push_back(pair_of(random.uniform(-1, 1), random.uniform(-1, 1)));
  }
  return points;
}

void expect_true_derivatives(const Trajectory& path) {
  constexpr double h = 1e-6;
  for (double t = 0.013; t < path.duration(); t += 0.1) {
    EXPECT_LT(((path.at(t + h).q - path.at(t - h).q) / (2 * h) - path.at(t).qd).norm(), 1e-7);
    EXPECT_LT(((path.at(t + h).qd - path.at(t - h).qd) / (2 * h) - path.at(t).qdd).norm(), 1e-6);
  }
}

TEST(Trajectory, CubicSplineMeetsItsPointsWithContinuousAcceleration) {
  const std::vector<Vector> points = knot_points();
  const Trajectory path = Trajectory::cubic_spline(knot_times, points, pair_of(1, -2));
  for (std::size_t k = 0; k < points.size(); ++k) {
    const double t = knot_times[k];
    EXPECT_LT((path.at(t).q - points[k]).norm(), 1e-12);
    if (k == 0 || k + 1 == points.size()) continue;
    EXPECT_LT((path.at(t - 1e-9).qd - path.at(t + 1e-9).qd).norm(), 1e-6);
    EXPECT_LT((path.at(t - 1e-9).qdd - path.at(t + 1e-9).qdd).norm(), 1e-6);
  }
  EXPECT_EQ(path.at(0).qd, pair_of(1, -2));
  EXPECT_LT(path.at(path.duration()).qd.norm(), 1e-12);
  expect_true_derivatives(path);
}

TEST(Trajectory, QuinticMeetsPositionSpeedAndAcceleration) {
  const std::vector<Vector> v = knot_points();
  const Setpoint from{v[0], v[1], v[2]};
  const Setpoint to{v[3], v[4], -v[1]};
  const Trajectory path = Trajectory::quintic_spline({0, 1.7}, {from, to});
  for (const auto& [t, wanted] : {std::pair{0.0, from}, std::pair{1.7, to}}) {
    EXPECT_LT((path.at(t).q - wanted.q).norm(), 1e-12);
    EXPECT_LT((path.at(t).qd - wanted.qd).norm(), 1e-12);
    EXPECT_LT((path.at(t).qdd - wanted.qdd).norm(), 1e-12);
  }
  expect_true_derivatives(path);
}

TEST(Trajectory, PeakSpeedsAreTheTextbooks) {
  const Vector from = pair_of(0, 1);
  const Vector to = pair_of(2, 0);
  EXPECT_NEAR(Trajectory::quintic(from, to, 4).peak_speed()[0], 1.875 * 2 / 4, 1e-12);
  EXPECT_NEAR(Trajectory::cubic_spline({0, 4}, {from, to}).peak_speed()[1], 1.5 / 4, 1e-12);
  EXPECT_NEAR(Trajectory::linear({0, 4}, {from, to}).peak_speed()[0], 0.5, 1e-12);
}

TEST(Trajectory, RestsOutsideItsSpan) {
  const Trajectory path = Trajectory::linear({0, 1}, {pair_of(0, 1), pair_of(2, 0)});
  EXPECT_EQ(path.at(-1).q, pair_of(0, 1));
  EXPECT_EQ(path.at(5).q, pair_of(2, 0));
  EXPECT_TRUE(path.at(5).qd.isZero());
}

TEST(Trajectory, SlowsAndJoins) {
  const Trajectory path = Trajectory::cubic_spline(knot_times, knot_points());
  const Trajectory both = path.then(path.slowed(2));
  EXPECT_DOUBLE_EQ(both.duration(), 3 * 3.7);
  EXPECT_LT((both.at(1).q - path.at(1).q).norm(), 1e-12);
  EXPECT_LT((both.at(3.7 + 2).q - path.at(1).q).norm(), 1e-12);
  EXPECT_LT((both.at(3.7 + 2).qdd - path.at(1).qdd / 4).norm(), 1e-12);
}

TEST(Trajectory, RefusesWaypointsThatMakeNoPath) {
  using testing::HasSubstr;
  const Vector p = pair_of(0, 1);
  const auto refusal = [](const std::vector<double>& times, const std::vector<Vector>& points) {
    return test::error_of([&] { Trajectory::cubic_spline(times, points); });
  };
  EXPECT_THAT(refusal({0}, {p}), HasSubstr("two or more"));
  EXPECT_THAT(refusal({1, 2}, {p, p}), HasSubstr("start at 0"));
  EXPECT_THAT(refusal({0, 1, 1}, {p, p, p}), HasSubstr("rise"));
  EXPECT_THAT(refusal({0, 1}, {p, Vector::Zero(3)}), HasSubstr("needs 2 finite values"));
}

}  // namespace
}  // namespace armlab
