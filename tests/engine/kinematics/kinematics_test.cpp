#include "armlab/kinematics.h"

#include <kdl/chainfksolverpos_recursive.hpp>
#include <kdl/chainjnttojacsolver.hpp>

#include "engine/math/angles.h"
#include "tests/support/kdl.h"
#include "tests/support/robots.h"
#include "tests/support/support.h"

namespace armlab::test {
namespace {

class TreeKinematics : public testing::TestWithParam<int> {
 protected:
  static constexpr double h = 1e-6;

  /// The central difference of a function of the joints, along `direction`.
  template <typename Function>
  Matrix slope(const Function& f, const Vector& direction) const {
    return (f(q + h * direction) - f(q - h * direction)) / (2 * h);
  }

  Random random{static_cast<std::uint64_t>(GetParam())};
  const RobotModel model = random_tree(random, 2 + GetParam());
  const int tip = 1 + GetParam();
  const Vector q = random_vector(random, model.dof(), 2);
  const Vector qd = random_vector(random, model.dof());
};

INSTANTIATE_TEST_SUITE_P(Seeds, TreeKinematics, testing::Range(0, 16));

TEST_P(TreeKinematics, PosesAreTheProductOfOriginsAndJointMotions) {
  const std::vector<Pose> poses = link_poses(model, q);
  EXPECT_TRUE(agree(poses[0].matrix(), Pose::Identity().matrix(), 0));
  for (int i = 1; i <= tip; ++i) {
    const Link& link = model.link(i);
    Pose X = poses[link.parent] * link.origin;
    if (link.joint >= 0) {
      const Joint& joint = model.joint(link.joint);
      if (joint.type == Joint::Type::prismatic) X.translate(q[link.joint] * joint.axis);
      if (joint.type == Joint::Type::revolute)
        X.rotate(Eigen::AngleAxisd(q[link.joint], joint.axis));
    }
    EXPECT_TRUE(agree(poses[i].matrix(), X.matrix(), 1e-12));
    EXPECT_TRUE(agree(forward_kinematics(model, q, i).matrix(), X.matrix(), 1e-12));
  }
}

TEST_P(TreeKinematics, JacobiansMatchFiniteDifferences) {
  const auto pose = [&](const Vector& at) { return forward_kinematics(model, at, tip); };
  const auto origin = [&](const Vector& at) -> Vector3 { return pose(at).translation(); };
  const auto com = [&](const Vector& at) { return pose(at) * model.link(tip).inertia.com; };
  const auto rpy = [&](const Vector& at) { return rpy_from_rotation(pose(at).linear()); };
  const auto turn = [&](const Vector& at) {
    return rotation_vector(pose(at).linear() * pose(q).linear().transpose());
  };
  const auto expect_rates = [&](const Matrix& J, const Matrix& linear, const Matrix& angular) {
    const Vector rates = J * qd;
    EXPECT_TRUE(agree(rates.head(3), linear, 1e-7));
    EXPECT_TRUE(agree(rates.tail(3), angular, 1e-6));
  };
  expect_rates(jacobian(model, q, tip), slope(origin, qd), slope(turn, qd));
  expect_rates(com_jacobian(model, q, tip), slope(com, qd), slope(turn, qd));
  expect_rates(analytic_jacobian(model, q, tip), slope(origin, qd), slope(rpy, qd));
}

TEST_P(TreeKinematics, JacobianRateMatchesFiniteDifferences) {
  const Matrix J_dot = slope([&](const Vector& at) { return jacobian(model, at, tip); }, qd);
  EXPECT_TRUE(agree(jacobian_dot_qd(model, q, qd, tip), J_dot * qd, 1e-7));
}

TEST_P(TreeKinematics, AgreesWithKdl) {
  const KDL::Chain chain = kdl_chain(model, tip);
  const std::vector<int> joints = model.chain(tip);
  KDL::Frame X;
  KDL::Jacobian J(chain.getNrOfJoints());
  KDL::ChainFkSolverPos_recursive(chain).JntToCart(kdl_joints(q(joints)), X);
  KDL::ChainJntToJacSolver(chain).JntToJac(kdl_joints(q(joints)), J);
  EXPECT_TRUE(KDL::Equal(to_kdl(forward_kinematics(model, q, tip)), X, 1e-12));
  EXPECT_TRUE(agree(jacobian(model, q, tip)(Eigen::all, joints), J.data, 1e-12));
}

RobotModel pitching_arm() {
  return {"arm",
          {{.name = "base"}, {.name = "boom", .parent = 0, .joint = 0}},
          {{.name = "pitch", .axis = Vector3::UnitY()}}};
}

TEST(Kinematics, ReportsTheSingularityOfRollPitchYaw) {
  EXPECT_THAT(error_of([] { analytic_jacobian(pitching_arm(), Vector::Constant(1, -pi / 2), 1); }),
              testing::HasSubstr("frame \"boom\" is pitched by -90°"));
  EXPECT_NEAR(analytic_jacobian(pitching_arm(), Vector::Constant(1, 1.57), 1)(4, 0), 1, 1e-9);
}

TEST(Kinematics, RefusesAStateOfTheWrongSizeAndAnUnknownFrame) {
  EXPECT_EQ(error_of([] { forward_kinematics(pitching_arm(), Vector::Zero(3), 1); }),
            "arm: q has 3 values; give one for each of the 1 joints");
  EXPECT_THAT(error_of([] { jacobian(pitching_arm(), Vector::Zero(1), 2); }),
              testing::HasSubstr("there is no frame 2"));
}

}  // namespace
}  // namespace armlab::test
