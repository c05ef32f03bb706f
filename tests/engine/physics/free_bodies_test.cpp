#include "tests/engine/physics/worlds.h"

namespace armlab::test {

TEST(FreeBody, FallsAsTheDiscreteIntegratorSays) {
  World world;
  const BodyId cube = add_cube(world, {0, 0, 10});
  run_for(world, 1);
  EXPECT_NEAR(position_of(world, cube).z(), 10 - g * dt * dt * 1000 * 1001 / 2, 1e-11);
  EXPECT_NEAR(world.body_state(cube).linear_velocity.z(), -g, 1e-11);
  EXPECT_DOUBLE_EQ(world.time(), 1);
}

TEST(FreeBody, SpinsWithoutDragEvenPastBulletsSpeedClamp) {
  World world({.gravity = Vector3::Zero()});
  const BodyId ball = add_solid(world, Shape::sphere(0.01), {0, 0, 0});
  world.reset_body_state(ball, {.linear_velocity = {5, 0, 0}, .angular_velocity = {0, 0, 150}});
  run_for(world, 1);
  EXPECT_NEAR(world.body_state(ball).angular_velocity.z(), 150, 1e-9);
  EXPECT_NEAR(position_of(world, ball).x(), 5, 1e-9);
}

TEST(FreeBody, KeepsItsEnergyAsItSpinsAndWobbles) {
  World world({.gravity = Vector3::Zero()});
  const BodyId pen = add_solid(world, Shape::cylinder(0.005, 0.14), Vector3::Zero());
  world.reset_body_state(pen, {Pose::Identity(), Vector3::Zero(), {5, 0, 50}});
  const double energy = world.kinetic_energy(pen);
  run_for(world, 2);
  EXPECT_NEAR(world.kinetic_energy(pen), energy, 1e-6 * energy);
}

TEST(FreeBody, ReportsItsOwnFrameWhenItsCentreOfMassIsElsewhere) {
  Shape shape = Shape::box({0.1, 0.2, 0.3});
  shape.pose = make_pose({0.3, 0, 0.1}, {0.3, 0.5, 0.7});
  World world({.gravity = Vector3::Zero()});
  const BodyId body = world.add_shape(shape, 2);
  const BodyState state{make_pose({1, 2, 3}, {1, -1, 2}), {0.1, 0.2, 0.3}, {1, 2, 3}};
  world.reset_body_state(body, state);
  EXPECT_TRUE(world.body_state(body).pose.isApprox(state.pose, 1e-12));
  EXPECT_TRUE(world.body_state(body).linear_velocity.isApprox(state.linear_velocity, 1e-12));
}

TEST(FreeBody, TakesAForceForOneStepOnly) {
  World world({.gravity = Vector3::Zero()});
  const BodyId cube = add_cube(world, {0, 0, 0}, 2);
  world.apply_force(cube, 0, {4, 0, 0}, {0, 0.05, 0});
  run_for(world, 0.1);
  EXPECT_NEAR(world.body_state(cube).linear_velocity.x(), 4 * dt / 2, 1e-14);
  EXPECT_NEAR(world.body_state(cube).angular_velocity.z(), -0.2 * dt / (2 * 0.01 / 6), 1e-12);
}

TEST(FreeBody, ChangesItsMassWithoutMoving) {
  World world;
  add_floor(world);
  const BodyId cube = add_cube(world, {0, 0, 0.05});
  run_for(world, 0.1);
  world.set_mass(cube, 3);
  run_for(world, 0.1);
  double force = 0;
  for (const Contact& contact : world.contacts()) force += contact.normal_force;
  EXPECT_NEAR(force, 3 * g, 1e-4);
  EXPECT_NEAR(position_of(world, cube).z(), 0.05, 3e-5);
}

TEST(World, RefusesBadArgumentsByName) {
  World world;
  const BodyId cube = world.add_shape(Shape::box({1, 1, 1}), 1, {.name = "cube"});
  using testing::HasSubstr;
  EXPECT_THAT(error_of([&] { world.body_id("Cube"); }), HasSubstr("did you mean \"cube\""));
  EXPECT_THAT(error_of([&] { world.body_state(3); }), HasSubstr("no body 3"));
  EXPECT_THAT(error_of([&] { world.link_state(cube, 1); }), HasSubstr("no link 1"));
  EXPECT_THAT(error_of([&] { world.set_mass(cube, -1); }), HasSubstr("above 0"));
  EXPECT_THAT(error_of([&] { world.apply_torque(cube, 0, {NAN, 0, 0}); }), HasSubstr("NaN"));
  EXPECT_THAT(error_of([&] { world.add_shape(Shape::box({1, -1, 1}), 0); }), HasSubstr("size"));
  EXPECT_EQ(world.body_count(), 1);
  EXPECT_THAT(error_of([] { World({.time_step = 0}); }), HasSubstr("step"));
}

TEST(World, RepeatsToTheBit) {
  const auto tumble = [] {
    World world;
    add_floor(world);
    for (int k = 0; k < 5; ++k) {
      world.add_shape(k % 2 ? Shape::cylinder(0.04, 0.1) : Shape::box({0.1, 0.08, 0.06}), 1,
                      {.pose = make_pose({0.01 * k, 0, 0.1 + 0.15 * k}, {0.3 * k, 0.2, 0})});
    }
    run_for(world, 1.5);
    return position_of(world, 5);
  };
  const Vector3 first = tumble();
  EXPECT_EQ(first, tumble());
  EXPECT_GT(first.z(), 0.025);
  EXPECT_LT(first.z(), 0.3);
}

}  // namespace armlab::test
