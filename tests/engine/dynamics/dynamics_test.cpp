#include "armlab/dynamics.h"

#include <kdl/chaindynparam.hpp>
#include <kdl/chainidsolver_recursive_newton_euler.hpp>

#include "armlab/kinematics.h"
#include "armlab/world.h"
#include "tests/support/kdl.h"
#include "tests/support/robots.h"
#include "tests/support/support.h"

namespace armlab::test {
namespace {

class TreeDynamics : public testing::TestWithParam<int> {
 protected:
  static constexpr double h = 1e-5;

  Matrix mass_matrix_slope(const Vector& direction) const {
    return (mass_matrix(model, q + h * direction) - mass_matrix(model, q - h * direction)) /
           (2 * h);
  }

  Random random{static_cast<std::uint64_t>(GetParam())};
  const bool branches = GetParam() % 3 > 0;
  const RobotModel model = random_tree(random, 2 + GetParam(), branches);
  const int n = model.dof();
  const Vector q = random_vector(random, n);
  const Vector qd = random_vector(random, n);
  const Vector qdd = random_vector(random, n, 3);
  const Vector3 gravity = random_vector(random, 3, 9);
  const Vector tau = inverse_dynamics(model, q, qd, qdd, gravity);
};

INSTANTIATE_TEST_SUITE_P(Seeds, TreeDynamics, testing::Range(0, 16));

TEST_P(TreeDynamics, AbaUndoesRnea) {
  EXPECT_TRUE(agree(forward_dynamics(model, q, qd, tau, gravity), qdd, 1e-10));
}

TEST_P(TreeDynamics, TheLongDerivationEqualsCrbaAndRnea) {
  const Matrix M = mass_matrix_from_jacobians(model, q);
  EXPECT_TRUE(agree(mass_matrix(model, q), M, 1e-11));
  const Vector sum =
      M * qdd + coriolis_matrix(model, q, qd) * qd + gravity_torque(model, q, gravity);
  EXPECT_TRUE(agree(sum, tau, 1e-10));
  EXPECT_NEAR(kinetic_energy(model, q, qd), qd.dot(M * qd) / 2, 1e-10);
}

TEST_P(TreeDynamics, TheCoriolisMatrixIsThatOfTheChristoffelSymbols) {
  Matrix slopes(n, n);  // Column j is ∂M/∂q_j q̇.
  for (int j = 0; j < n; ++j) slopes.col(j) = mass_matrix_slope(Vector::Unit(n, j)) * qd;
  const Matrix M_dot = mass_matrix_slope(qd);
  const Matrix C = coriolis_matrix(model, q, qd);
  EXPECT_TRUE(agree(C, (M_dot + slopes - slopes.transpose()) / 2, 1e-6));
  const Matrix N = M_dot - 2 * C;
  EXPECT_TRUE(agree(N, -N.transpose(), 1e-6));
}

TEST_P(TreeDynamics, GravityIsTheGradientOfThePotentialEnergy) {
  const double rise =
      potential_energy(model, q + h * qd, gravity) - potential_energy(model, q - h * qd, gravity);
  EXPECT_NEAR(gravity_torque(model, q, gravity).dot(qd), rise / (2 * h), 1e-6);
}

TEST_P(TreeDynamics, AgreesWithKdl) {
  Random again(GetParam());
  const RobotModel arm = random_tree(again, 2 + GetParam(), false);
  const KDL::Chain chain = kdl_chain(arm, 1 + GetParam());
  const auto draw = [&] { return kdl_joints(random_vector(again, arm.dof())); };
  const KDL::JntArray position = draw(), speed = draw(), acceleration = draw();
  KDL::JntArray torque(arm.dof());
  KDL::JntSpaceInertiaMatrix M(arm.dof());
  KDL::ChainIdSolver_RNE(chain, to_kdl(gravity))
      .CartToJnt(position, speed, acceleration, KDL::Wrenches(chain.getNrOfSegments()), torque);
  KDL::ChainDynParam(chain, to_kdl(gravity)).JntToMass(position, M);
  EXPECT_TRUE(agree(inverse_dynamics(arm, position.data, speed.data, acceleration.data, gravity),
                    torque.data, 1e-10));
  EXPECT_TRUE(agree(mass_matrix(arm, position.data), M.data, 1e-10));
}

TEST_P(TreeDynamics, OneStepOfTheWorldGivesTheAccelerationOfAba) {
  const Pose X_WR = make_pose({0.3, -1, 2}, {0.4, -0.2, 1});
  World world({.gravity = X_WR.linear() * gravity});
  const BodyId body =
      world.add_model(std::make_shared<RobotModel>(model), {.pose = X_WR, .fixed_base = true});
  world.reset_joints(body, q, qd);
  world.set_joint_torques(body, tau);
  world.step();
  EXPECT_TRUE(agree((world.joint_velocities(body) - qd) / world.options().time_step, qdd, 1e-8));

  const Vector& q_next = world.joint_positions(body);
  for (int link = 0; link < std::ssize(model.links()); ++link) {
    const BodyState state = world.link_state(body, link);
    const Vector v = jacobian(model, q_next, link) * world.joint_velocities(body);
    EXPECT_TRUE(agree(state.pose.matrix(),
                      (X_WR * forward_kinematics(model, q_next, link)).matrix(), 1e-10));
    EXPECT_TRUE(agree(state.linear_velocity, X_WR.linear() * v.head<3>(), 1e-10));
    EXPECT_TRUE(agree(state.angular_velocity, X_WR.linear() * v.tail<3>(), 1e-10));
  }
}

RobotModel point_pendulum(double mass) {
  return {"pendulum",
          {{.name = "base"},
           {.name = "bob", .parent = 0, .joint = 0, .inertia = {mass, Vector3(0, 0, -0.5)}}},
          {{.name = "pivot", .axis = Vector3::UnitY()}}};
}

TEST(Dynamics, APendulumHasItsTextbookTerms) {
  const RobotModel pendulum = point_pendulum(2);
  const Vector q = Vector::Constant(1, 0.3);
  EXPECT_NEAR(mass_matrix(pendulum, q)(0, 0), 2 * 0.5 * 0.5, 1e-14);
  EXPECT_NEAR(gravity_torque(pendulum, q)[0], 2 * 9.81 * 0.5 * std::sin(0.3), 1e-14);
  EXPECT_NEAR(potential_energy(pendulum, q), -2 * 9.81 * 0.5 * std::cos(0.3), 1e-14);
}

TEST(Dynamics, NamesAJointThatMovesNoMass) {
  const Vector zero = Vector::Zero(1);
  EXPECT_THAT(error_of([&] { forward_dynamics(point_pendulum(0), zero, zero, zero); }),
              testing::HasSubstr("joint \"pivot\" moves no inertia"));
}

}  // namespace
}  // namespace armlab::test
