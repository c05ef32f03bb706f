#include "engine/math/angles.h"
#include "tests/engine/physics/worlds.h"

namespace armlab::test {
namespace {

/// How far a cube has slid after a second on a slope that falls towards `heading`.
Vector3 slide_on_slope(double slope, double friction, double heading, bool plane) {
  const Vector3 downhill(std::cos(heading), std::sin(heading), 0);
  World world({.gravity = g * (std::sin(slope) * downhill - std::cos(slope) * Vector3::UnitZ())});
  add_floor(world, 1, plane);
  const BodyId cube = add_cube(world, {0, 0, 0.05}, 1, friction);
  run_for(world, 1);
  return position_of(world, cube) - Vector3(0, 0, 0.05);
}

std::shared_ptr<Mesh> mesh_of(const std::vector<Eigen::Vector3f>& vertices,
                              const std::vector<std::array<int, 3>>& triangles) {
  return std::make_shared<Mesh>(Mesh{.vertices = vertices, .triangles = triangles});
}

}  // namespace

TEST(Contact, SlidesDownASlopeAtCoulombsRateInAnyDirection) {
  const double expected = g * (std::sin(0.5) - 0.3 * std::cos(0.5)) / 2 * 1.001;
  for (const bool plane : {false, true}) {
    for (const double heading : {0.0, 0.4, pi / 4}) {
      const Vector3 slid = slide_on_slope(0.5, 0.3, heading, plane);
      EXPECT_NEAR(slid.norm(), expected, 1e-3 * expected);
      EXPECT_NEAR(std::atan2(slid.y(), slid.x()), heading, 1e-3);
    }
  }
}

TEST(Contact, SticksJustInsideTheFrictionConeAndSlipsJustOutside) {
  EXPECT_LT(slide_on_slope(std::atan(0.495), 0.5, 0.6, true).norm(), 1e-6);
  EXPECT_GT(slide_on_slope(std::atan(0.505), 0.5, 0.6, true).norm(), 1e-2);
}

TEST(Contact, DoesNotCreep) {
  World world({.gravity = {g * std::sin(0.4), 0, -g * std::cos(0.4)}});
  add_floor(world);
  const BodyId cube = add_cube(world, {0, 0, 0.05}, 1, 0.5);
  run_for(world, 0.5);
  const Vector3 settled = position_of(world, cube);
  run_for(world, 10);
  EXPECT_LT((position_of(world, cube) - settled).norm(), 1e-7);
}

TEST(Contact, FrictionIsTheProductOfBothSides) {
  World world;
  add_floor(world, 0.5);
  const BodyId cube = add_cube(world, {0, 0, 0.05}, 1, 0.4);
  world.reset_body_state(cube, {make_pose({0, 0, 0.05}), {1, 0, 0}});
  run_for(world, 1);
  EXPECT_NEAR(position_of(world, cube).x(), 1 / (2 * 0.2 * g), 1e-3);
}

TEST(Contact, EveryShapeRestsAtItsTrueHeight) {
  Shape hull{.type = Shape::Type::mesh};
  hull.mesh = mesh_of({{0.1, 0, -0.05}, {-0.1, 0.1, -0.05}, {-0.1, -0.1, -0.05}, {0, 0, 0.05}},
                      {{0, 2, 1}, {0, 1, 3}, {1, 2, 3}, {2, 0, 3}});
  for (const bool plane : {false, true}) {
    for (const Shape& shape : {Shape::box({0.1, 0.1, 0.1}), Shape::sphere(0.05),
                               Shape::cylinder(0.04, 0.1), Shape::capsule(0.05, 0), hull}) {
      World world;
      add_floor(world, 1, plane);
      const BodyId body = add_solid(world, shape, {0, 0, 0.06});
      run_for(world, 1);
      SCOPED_TRACE(testing::Message() << "shape " << int(shape.type) << ", plane " << plane);
      EXPECT_NEAR(position_of(world, body).z(), 0.05, 1.5e-4);
      EXPECT_LT(world.body_state(body).linear_velocity.norm(), 1e-3);
    }
  }
}

TEST(Contact, FixedSceneryKeepsItsHollows) {
  Shape valley{.type = Shape::Type::mesh};
  valley.mesh = mesh_of({{-1, -1, 1}, {-1, 1, 1}, {0, -1, 0}, {0, 1, 0}, {1, -1, 1}, {1, 1, 1}},
                        {{0, 2, 1}, {1, 2, 3}, {2, 4, 3}, {3, 4, 5}});
  World world;
  world.add_shape(valley, 0);
  const BodyId ball = add_solid(world, Shape::sphere(0.1), {0, 0.3, 0.3});
  run_for(world, 1);
  EXPECT_NEAR(position_of(world, ball).z(), 0.1 * std::sqrt(2), 1e-3);
}

TEST(Contact, ABallRollsAtFiveSeventhsOfItsSlidingSpeed) {
  for (const bool plane : {false, true}) {
    World world;
    add_floor(world, 0.5, plane);
    const BodyId ball = add_solid(world, Shape::sphere(0.05), {0, 0, 0.05});
    world.reset_body_state(ball, {make_pose({0, 0, 0.05}), {1, 0, 0}});
    run_for(world, 2);
    EXPECT_NEAR(world.body_state(ball).linear_velocity.x(), 5.0 / 7, 1e-4);
  }
}

TEST(Contact, ABallBouncesToTheSquareOfItsRestitution) {
  World world;
  world.set_restitution(add_floor(world), 1);
  const BodyId ball = add_solid(world, Shape::sphere(0.05), {0, 0, 1.05});
  world.set_restitution(ball, 0.7);
  run_for(world, 0.5);
  double top = 0;
  for (int k = 0; k < 500; ++k, world.step()) top = std::max(top, position_of(world, ball).z());
  EXPECT_NEAR(top - 0.05, 0.49, 0.006);
}

TEST(Contact, AStackStandsAndPassesItsWeightDown) {
  World world;
  const BodyId floor = add_floor(world);
  for (int k = 0; k < 8; ++k) add_cube(world, {0.002 * k, 0, 0.05 + 0.1 * k});
  run_for(world, 1);
  const Vector3 top = position_of(world, 8);
  EXPECT_LT((top - Vector3(0.014, 0, 0.75)).norm(), 3e-4);
  run_for(world, 3);
  EXPECT_LT((position_of(world, 8) - top).norm(), 1e-5);
  double weight = 0;
  for (const Contact& contact : world.contacts()) {
    if (contact.involves(floor)) weight += contact.normal_force;
  }
  EXPECT_NEAR(weight, 8 * g, 0.01);
}

TEST(Contact, NormalsTurnWithATrayThatTilts) {
  const Link tray{.name = "tray",
                  .parent = 0,
                  .joint = 0,
                  .inertia = {5, Vector3::Zero(), Matrix3::Identity()},
                  .collisions = {Shape::box({0.4, 0.4, 0.02})}};
  World world;
  world.add_model(
      std::make_shared<RobotModel>("tilter", std::vector<Link>{{.name = "base"}, tray},
                                   std::vector<Joint>{{.name = "tilt", .axis = Vector3::UnitY()}}));
  world.set_motor(0, 0, Motor{.velocity = 0, .max_effort = 1e3});
  add_solid(world, Shape::cylinder(0.05, 0.02), {0, 0, 0.02}, 1, 2);
  run_for(world, 0.3);
  world.set_motor(0, 0, Motor{.velocity = 0.5, .max_effort = 1e3});
  run_for(world, 1);
  const Vector3 up(std::sin(0.5), 0, std::cos(0.5));
  double load = 0;
  for (const Contact& contact : world.contacts()) {
    EXPECT_GT(std::abs(contact.normal.dot(up)), std::cos(0.01));
    load += contact.normal_force;
  }
  EXPECT_NEAR(load, g * up.z(), 0.1);
}

TEST(Contact, IsNotReportedAcrossAGap) {
  World world({.gravity = Vector3::Zero()});
  add_floor(world);
  add_solid(world, Shape::sphere(0.05), {0, 0, 0.0503});
  world.step();
  EXPECT_THAT(world.contacts(), testing::IsEmpty());
}

TEST(Contact, IsFoundAfterAReset) {
  World world({.gravity = Vector3::Zero()});
  const BodyId wall = add_cube(world, {5, 0, 0}, 0);
  add_solid(world, Shape::sphere(0.05), {0, 0, 0});
  world.step();
  world.reset_body_state(wall, {make_pose({0.099, 0, 0})});
  world.step();
  EXPECT_EQ(world.contacts().size(), 1U);
}

TEST(Queries, ClosestPointsGiveTheGapAndItsDirection) {
  World world;
  const BodyId floor = add_floor(world, 1, true);
  const BodyId cube = add_cube(world, {0, 0, 0.25});
  const BodyId other = add_cube(world, {0.4, 0, 0.25});
  EXPECT_THAT(world.closest_points(cube, other, 0.29), testing::IsEmpty());
  const Contact side = world.closest_points(cube, other, 1).at(0);
  EXPECT_NEAR(side.distance, 0.3, 1e-9);
  EXPECT_TRUE(side.normal.isApprox(-Vector3::UnitX(), 1e-6));
  EXPECT_NEAR(side.point_a.x(), 0.05, 1e-9);
  const Contact below = world.closest_points(floor, cube, 1).at(0);
  EXPECT_EQ(below.body_a, floor);
  EXPECT_NEAR(below.distance, 0.2, 1e-12);
  EXPECT_NEAR(below.point_b.z(), 0.2, 1e-12);
  world.reset_body_state(other, {make_pose({0.08, 0, 0.25})});
  EXPECT_NEAR(world.closest_points(cube, other, 0).at(0).distance, -0.02, 1e-4);
}

TEST(Queries, ARayFindsTheNearestSurfaceWhereItIsNow) {
  World world;
  add_floor(world, 1, true);
  Shape shape = Shape::sphere(0.1);
  shape.color = {1, 0, 0, 1};
  const BodyId ball = add_solid(world, shape, {0, 0, 1});
  run_for(world, 0.3);
  const RayHit hit = world.ray_cast({0, 0, 2}, {0, 0, -1}).value();
  EXPECT_EQ(hit.body, ball);
  EXPECT_NEAR(hit.point.z(), position_of(world, ball).z() + 0.1, 1e-6);
  EXPECT_NEAR(hit.normal.z(), 1, 1e-6);
  EXPECT_EQ(hit.color, shape.color);
  EXPECT_NEAR(world.ray_cast({1, 0, 2}, {1, 0, -1})->distance, 2, 1e-9);
  EXPECT_FALSE(world.ray_cast({1, 0, 2}, {1, 0, 1}));
}

}  // namespace armlab::test
