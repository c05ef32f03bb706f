#include "armlab/kinematics.h"
#include "engine/math/angles.h"
#include "engine/math/random.h"
#include "tests/engine/physics/worlds.h"

namespace armlab::test {

TEST(Joints, APendulumHasItsPeriod) {
  World world;
  world.add_model(pendulum());
  world.reset_joints(0, one(0.05));
  std::vector<double> crossings;
  while (crossings.size() < 3) {
    const double before = world.joint_positions(0)[0];
    world.step();
    const double after = world.joint_positions(0)[0];
    if (before * after < 0) crossings.push_back(world.time() - dt * after / (after - before));
  }
  const double period = 2 * pi * std::sqrt(0.5 / g) * (1 + 0.05 * 0.05 / 16);
  EXPECT_NEAR(crossings[2] - crossings[0], period, 1e-5);
}

TEST(Joints, AnEndStopHoldsALinkThatHasNoShape) {
  for (const double sign : {-1, 1}) {
    World world({.gravity = Vector3::Zero()});
    world.add_model(pendulum({.lower = -0.5, .upper = 0.5}));
    world.set_joint_torques(0, one(sign * 200));
    for (int k = 0; k < 500; ++k) {
      world.step();
      ASSERT_LE(std::abs(world.joint_positions(0)[0]), 0.5 + 1e-9);
    }
    EXPECT_NEAR(world.joint_positions(0)[0], sign * 0.5, 1e-9);
    EXPECT_NEAR(world.passive_torques(0)[0], -sign * 200, 1e-6);
  }
}

TEST(Joints, StartWithinTheirLimits) {
  World world;
  world.add_model(pendulum({.lower = 0.2, .upper = 0.5}));
  EXPECT_EQ(world.joint_positions(0)[0], 0.2);
  EXPECT_THAT(error_of([&] { world.reset_joints(0, one(0.53)); }),
              testing::HasSubstr("joint \"swing\" cannot be set to 0.53; give 0.2 to 0.5"));
}

TEST(Joints, DryFrictionHoldsBelowItsTorqueAndDragsAboveIt) {
  const auto speed_under = [](double torque) {
    World world({.gravity = Vector3::Zero()});
    world.add_model(pendulum({.friction = 0.5}));
    world.set_joint_torques(0, one(torque));
    run_for(world, 1);
    return world.joint_velocities(0)[0];
  };
  EXPECT_NEAR(speed_under(0.499), 0, 1e-9);
  EXPECT_NEAR(speed_under(-0.7), -0.2 / pendulum_inertia, 1e-9);
}

TEST(Joints, DampingIsStableHoweverStrong) {
  for (const double damping : {0.5, 1e6}) {
    World world({.gravity = Vector3::Zero()});
    world.add_model(pendulum({.damping = damping}));
    world.reset_joints(0, one(0), one(5));
    run_for(world, 1);
    EXPECT_NEAR(world.joint_velocities(0)[0], 5 * std::exp(-damping / pendulum_inertia), 1e-3);
  }
}

TEST(Joints, TorqueIsClippedAndDoesNotPileUp) {
  World world({.gravity = Vector3::Zero()});
  world.add_model(pendulum({.max_effort = 2}));
  world.add_model(pendulum({.max_effort = 2}), {.limit_effort = false});
  for (const BodyId body : {0, 1}) world.set_joint_torques(body, one(3));
  run_for(world, 1);
  EXPECT_NEAR(world.joint_velocities(0)[0], 2 / pendulum_inertia, 1e-9);
  EXPECT_NEAR(world.joint_velocities(1)[0], 3 / pendulum_inertia, 1e-9);
  EXPECT_EQ(world.applied_torques(0)[0], 2);
}

TEST(Joints, MotorsHoldAPositionOrASpeedWithinTheirEffort) {
  World world;
  world.add_model(pendulum());
  world.set_motor(0, 0, Motor{.position = 1});
  run_for(world, 0.5);
  EXPECT_NEAR(world.joint_positions(0)[0], 1, 1e-6);
  EXPECT_NEAR(world.applied_torques(0)[0], g * std::sin(1), 1e-4);
  world.set_motor(0, 0, Motor{.velocity = -0.3});
  run_for(world, 0.5);
  EXPECT_NEAR(world.joint_positions(0)[0], 0.85, 1e-6);
  world.set_motor(0, 0, Motor{.position = 1, .max_effort = 2});
  world.step();
  EXPECT_NEAR(world.applied_torques(0)[0], 2, 1e-12);
  world.set_motor(0, 0, std::nullopt);
  world.step();
  EXPECT_EQ(world.applied_torques(0)[0], 0);
}

TEST(Joints, ARunawayIsADivergenceThatNamesTheJoint) {
  World world;
  world.add_model(pendulum());
  world.set_joint_torques(0, one(1e4));
  EXPECT_THAT([&] { run_for(world, 1); },
              testing::ThrowsMessage<Diverged>(testing::HasSubstr("joint \"swing\"")));
}

TEST(Joints, AMimicJointFollowsItsLeaderWithoutDrift) {
  std::vector<Link> links = pendulum()->links();
  links.push_back({.name = "twin", .parent = 0, .joint = 1, .inertia = {1, {0, 0, -0.2}}});
  const Joint follower{.name = "follower", .axis = Vector3::UnitX(), .mimic = {{0, -2, 0.1}}};
  World world;
  world.add_model(
      std::make_shared<RobotModel>("pair", links, std::vector{pendulum()->joint(0), follower}));
  world.reset_joints(0, Eigen::Vector2d(1, 0));
  run_for(world, 10.3);
  const Vector& q = world.joint_positions(0);
  EXPECT_NEAR(q[1], -2 * q[0] + 0.1, 1e-7);
  EXPECT_GT(std::abs(q[0] - 1), 0.1);
}

TEST(Joints, ALightLeaderHoldsAHeavyMimicAndFeelsItsLoad) {
  const Link rotor{.name = "rotor",
                   .parent = 0,
                   .joint = 0,
                   .inertia = {0.05, Vector3::Zero(), 1e-5 * Matrix3::Identity()}};
  const Link arm{.name = "arm", .parent = 0, .joint = 1, .inertia = {1, {0.3, 0, 0}}};
  const Joint geared{
      .name = "arm", .axis = Vector3::UnitY(), .mimic = Joint::Mimic{.joint = 0, .multiplier = 10}};
  World world;
  world.add_model(std::make_shared<RobotModel>(
      "gears", std::vector<Link>{{.name = "base"}, rotor, arm},
      std::vector<Joint>{{.name = "rotor", .axis = Vector3::UnitY()}, geared}));
  world.set_motor(0, 0, Motor{.position = 0});
  run_for(world, 2);
  EXPECT_NEAR(world.joint_positions(0)[1], 0, 1e-6);
  EXPECT_NEAR(world.passive_torques(0)[1], -0.3 * g, 1e-6);
  EXPECT_NEAR(world.passive_torques(0)[0], 10 * 0.3 * g, 1e-5);
}

TEST(Joints, AFloatingRobotKeepsItsMomentumWhileItsJointIsDamped) {
  std::vector<Link> links = pendulum()->links();
  links[0].inertia = solid_inertia(Shape::box({0.2, 0.3, 0.4}), 3);
  World world({.gravity = Vector3::Zero()});
  world.add_model(std::make_shared<RobotModel>(
      "satellite", links, std::vector{pendulum({.damping = 0.2, .friction = 0.1})->joint(0)}));
  ASSERT_FALSE(world.has_fixed_base(0));
  const auto centre = [&] {
    return Vector3(3 * position_of(world, 0) +
                   2 * (world.link_state(0, 1).pose * Vector3(0, 0, -0.5))) /
           5;
  };
  const Vector3 start = centre();
  world.set_joint_torques(0, one(0.25));
  run_for(world, 1);
  EXPECT_GT(world.joint_positions(0)[0], 0.3);
  EXPECT_LT((Vector3(centre()) - start).norm(), 1e-4);
}

TEST(Joints, TheNextageMovesAsOurOwnDynamicsSayWithFrictionAndDamping) {
  const ModelPtr robot = load_robot("nextage");
  World world;
  world.add_model(robot, {.fixed_base = true});
  Random random(1);
  const auto draw = [&](double size) {
    return Vector(Vector::NullaryExpr(robot->dof(), [&] { return random.uniform(-size, size); }));
  };
  const Vector q = draw(0.3);
  const Vector qd = draw(1);
  const Vector torque = draw(0.2);
  world.reset_joints(0, q, qd);
  const int hand = robot->link_index("LARM_JOINT5_Link");
  EXPECT_TRUE(world.link_state(0, hand).pose.isApprox(forward_kinematics(*robot, q, hand), 1e-12));
  EXPECT_TRUE(world.link_state(0, hand).linear_velocity.isApprox(
      (jacobian(*robot, q, hand) * qd).head<3>(), 1e-12));
  EXPECT_NEAR(world.kinetic_energy(0), kinetic_energy(*robot, q, qd), 1e-12);

  world.set_joint_torques(0, torque);
  world.step();
  const Vector qdd = (world.joint_velocities(0) - qd) / dt;
  const Vector total = world.applied_torques(0) + world.passive_torques(0);
  EXPECT_GT(world.passive_torques(0).norm(), 1);
  EXPECT_LT((inverse_dynamics(*robot, q, qd, qdd) - total).norm(), 1e-9);
}

TEST(Joints, SelfCollisionSkipsNeighboursAndStopsTheRest) {
  // Three bars in a row. The last can fold back onto the first.
  std::vector<Link> links;
  std::vector<Joint> joints;
  for (int k = 0; k < 3; ++k) {
    Shape bar = Shape::box({k == 1 ? 0.3 : 0.8, 0.05, 0.05});
    bar.pose = make_pose({k == 0 ? -0.4 : bar.size.x() / 2, 0, 0});
    links.push_back({.name = "bar" + std::to_string(k),
                     .parent = k - 1,
                     .joint = k - 1,
                     .origin = make_pose({k == 2 ? 0.3 : 0, 0, 0}),
                     .inertia = solid_inertia(bar, 1),
                     .collisions = {bar}});
    if (k > 0) joints.push_back({.name = "joint" + std::to_string(k), .damping = 0.5});
  }
  const auto folded_to = [&](bool self_collision) {
    World world;
    world.add_model(std::make_shared<RobotModel>("bars", links, joints),
                    {.fixed_base = true, .self_collision = self_collision});
    world.set_motor(0, 0, Motor{.position = pi / 2, .position_gain = 0.01});
    world.set_motor(0, 1, Motor{.position = 2.6, .max_effort = 1});
    run_for(world, 3);
    return world.joint_positions(0);
  };
  EXPECT_NEAR(folded_to(true)[0], pi / 2, 1e-3);
  EXPECT_LT(folded_to(true)[1], 2);
  EXPECT_GT(folded_to(false)[1], 2.4);
}

}  // namespace armlab::test
