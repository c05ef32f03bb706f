#include "armlab/motion.h"
#include "engine/math/random.h"
#include "tests/support/support.h"

namespace armlab::test {

TEST(TimePath, AStraightMoveTakesLittleMoreThanItsTrapezoid) {
  const Trajectory motion = time_path({Eigen::Vector2d(0, 0), Eigen::Vector2d(2, 1)},
                                      Vector::Ones(2), Vector::Constant(2, 4));
  EXPECT_GT(motion.duration(), 2.25);
  EXPECT_LT(motion.duration(), 2.25 + 0.06);
}

TEST(TimePath, KeepsToThePathAndTheLimitsWithNoJumpInAcceleration) {
  Random random(3);
  for (int trial = 0; trial < 5; ++trial) {
    const double radius = random.uniform(0.05, 1);
    std::vector<Vector> circle;
    for (int k = 0; k <= 60; ++k) {
      circle.emplace_back(radius * Eigen::Vector2d(std::cos(0.1 * k), std::sin(0.1 * k)));
    }
    const Vector speed = Eigen::Vector2d(random.uniform(0.3, 2), random.uniform(0.3, 2));
    const Trajectory motion = time_path(circle, speed, Vector::Constant(2, 5));
    EXPECT_LE(motion.peak_speed().cwiseQuotient(speed).maxCoeff(), 1 + 1e-9);
    EXPECT_TRUE(motion.at(motion.duration()).q.isApprox(circle.back(), 1e-12));
    Setpoint before = motion.at(-1);
    for (double t = 0; t < motion.duration() + 0.01; t += 2e-3) {
      const Setpoint now = motion.at(t);
      ASSERT_NEAR(now.q.norm(), radius, 1e-3 * radius);
      ASSERT_LT(now.qdd.cwiseAbs().maxCoeff(), 5 * 1.2);
      ASSERT_LT((now.qdd - before.qdd).cwiseAbs().maxCoeff(), 1);
      before = now;
    }
  }
}

TEST(TimePath, StandsStillOnOnePointAndRefusesBadLimits) {
  const Vector point = Vector::Ones(1);
  EXPECT_EQ(time_path({point, point}, point, point).peak_speed()[0], 0);
  EXPECT_THAT(error_of([&] { time_path({point}, Vector::Zero(1), point); }),
              testing::HasSubstr("above 0"));
}

}  // namespace armlab::test
