#include "armlab/control.h"
#include "armlab/kinematics.h"
#include "engine/control/tuning.h"
#include "engine/math/angles.h"
#include "tests/engine/control/loop.h"
#include "tests/support/support.h"

namespace armlab {
namespace {

using testing::HasSubstr;

class Pd : public testing::Test {
 protected:
  Gains course_gains() const {
    Gains gains{Vector(15), Vector::Zero(15), Vector(15)};
    gains.kp << 75, 10, 10, 50, 400, 300, 500, 300, 10, 50, 400, 300, 500, 300, 10;
    gains.kd << 20, 1, 1, 10, 30, 30, 30, 30, 1, 10, 30, 30, 30, 30, 1;
    return gains;
  }

  Vector straight_wrist() const {
    Vector q = zero;
    q[robot->joint_index("LARM_JOINT4")] = -pi / 2;
    return q;
  }

  /// The largest speed left 2 s after a small step from q. A blow-up counts as infinite.
  double speed_after_nudge(const Vector& q, const PdOptions& options) const {
    test::Loop loop(robot, q);
    PdController pd(robot, course_gains(), options);
    const Setpoint goal = Setpoint::at_rest(q.array() + 0.05);
    try {
      loop.run(2, [&](double) { return pd.torque(loop.q(), loop.qd(), goal); });
    } catch (const Diverged&) {
      return unlimited;
    }
    return loop.qd().lpNorm<Eigen::Infinity>();
  }

  /// The largest joint error along a 1.5 s move.
  double tracking_error(const Gains& gains, const PdOptions& options) const {
    const Trajectory path = Trajectory::quintic(zero, Vector::Constant(15, 0.7), 1.5);
    test::Loop loop(robot);
    PdController pd(robot, gains, options);
    double worst = 0;
    loop.run(1.5, [&](double t) {
      worst = std::max(worst, (path.at(t).q - loop.q()).lpNorm<Eigen::Infinity>());
      return pd.torque(loop.q(), loop.qd(), path.at(t));
    });
    return worst;
  }

  ModelPtr robot = load_robot("nextage");
  Vector zero = Vector::Zero(15);
};

TEST_F(Pd, NaiveLawIsTheTextbooks) {
  const Gains gains = course_gains();
  PdController pd(robot, gains, {false, false, false, false, false, false});
  const Vector q = Vector::LinSpaced(15, -0.1, 0.1);
  const Vector expected = gains.kp.cwiseProduct(-q) - gains.kd.cwiseProduct(2 * q);
  EXPECT_LT((pd.torque(q, 2 * q, Setpoint::at_rest(zero)) - expected).norm(), 1e-12);
  EXPECT_EQ(pd.torque(zero, zero, Setpoint::at_rest(Vector::Constant(15, 9)))[0], 100);
}

TEST_F(Pd, CourseGainsAreStableAtEveryPose) {
  EXPECT_LT(speed_after_nudge(zero, plain_pd), 1e-3);
  EXPECT_LT(speed_after_nudge(straight_wrist(), plain_pd), 1e-3);
  Random random(3);
  for (int k = 0; k < 10; ++k) {
    EXPECT_LT(speed_after_nudge(test::random_pose(*robot, random), plain_pd), 1e-3) << k;
  }
}

TEST_F(Pd, CourseGainsBlowUpWhenAppliedNaively) {
  EXPECT_NEAR(damping_stability_number(*robot, course_gains(), zero), 3.1, 0.1);
  EXPECT_NEAR(damping_stability_number(*robot, course_gains(), straight_wrist()), 37, 1);
  PdOptions naive = plain_pd;
  naive.implicit_damping = false;
  EXPECT_GT(speed_after_nudge(straight_wrist(), naive), 1);
}

TEST_F(Pd, EachFeedForwardTermCutsTheTrackingError) {
  const double all = tracking_error(course_gains(), {});
  EXPECT_LT(all, 1e-3);
  for (bool PdOptions::*term :
       {&PdOptions::velocity_reference, &PdOptions::gravity_feedforward,
        &PdOptions::inertia_feedforward, &PdOptions::friction_feedforward}) {
    PdOptions options;
    options.*term = false;
    EXPECT_GT(tracking_error(course_gains(), options), 10 * all);
  }
  EXPECT_LT(tracking_error(load_gains("nextage", *robot), {}), 1e-5);
}

TEST_F(Pd, ASteadyLoadMeetsTheStiffnessKpAndTheIntegralRemovesTheRest) {
  const ModelPtr arm = load_robot("iiwa14");
  const Vector bent = Vector::Constant(7, 0.5);
  const Vector load = Vector::Constant(7, 2);
  const Gains gains{Vector::Constant(7, 1000), Vector::Constant(7, 3000), Vector::Constant(7, 100)};
  for (const bool integral : {false, true}) {
    test::Loop loop(arm, bent);
    PdController pd(arm, gains, {.integral = integral});
    loop.run(4, [&](double) {
      return Vector(pd.torque(loop.q(), loop.qd(), Setpoint::at_rest(bent)) + load);
    });
    EXPECT_LT((loop.q() - bent - load * (integral ? 0 : 1e-3)).norm(), 1e-6);
  }
}

TEST_F(Pd, OurGainsHoldTheHandToATenthOfAMillimetreUnderOneNewton) {
  const int hand = robot->link_index("LARM_JOINT5_Link");
  const Vector3 start = forward_kinematics(*robot, zero, hand).translation();
  test::Loop loop(robot);
  PdController pd(robot, load_gains("nextage", *robot));
  loop.run(1, [&](double) {
    loop.world.apply_force(0, hand, Vector3(0, 0.6, -0.8), start);
    return pd.torque(loop.q(), loop.qd(), Setpoint::at_rest(zero));
  });
  const double deflection =
      (forward_kinematics(*robot, loop.q(), hand).translation() - start).norm();
  EXPECT_GT(deflection, 1e-6);
  EXPECT_LT(deflection, 1e-4);
}

TEST_F(Pd, RefusesVectorsOfTheWrongSize) {
  PdController pd(robot, course_gains());
  EXPECT_THAT(test::error_of([&] { pd.torque(Vector::Zero(3), zero, Setpoint::at_rest(zero)); }),
              HasSubstr("q has 3 values"));
  EXPECT_THAT(test::error_of([&] {
                pd.set_gains({-course_gains().kp, zero, zero});
              }),
              HasSubstr("CHEST_JOINT0"));
}

TEST_F(Pd, ReadsTheCoursesGainsFileAsItIs) {
  REQUIRE_COURSE_DATA();
  const Gains gains = load_gains(test::course_file("courses/edinburgh/PD_gains.yaml"), *robot);
  EXPECT_EQ(gains.kp, course_gains().kp);
  EXPECT_EQ(gains.kd, course_gains().kd);
}

}  // namespace
}  // namespace armlab
