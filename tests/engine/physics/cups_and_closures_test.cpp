#include "engine/math/angles.h"
#include "tests/engine/physics/worlds.h"

namespace armlab::test {
namespace {

/// A 5 N cup that looks down from a vertical slide, whose joint value is the height of its face.
struct CupRig {
  explicit CupRig(const Shape& shape, double mass, double tilt = 0, double aside = 0) {
    Shape stem = Shape::cylinder(0.008, 0.05);
    stem.pose = make_pose({0, 0, -0.025});
    const std::vector<Link> links{
        {.name = "base"},
        {.name = "slide", .parent = 0, .joint = 0, .inertia = solid_inertia(stem, 1)},
        {.name = "cup",
         .parent = 1,
         .origin = make_pose({aside, 0, 0}, {pi + tilt, 0, 0}),
         .collisions = {stem}}};
    const Joint lift{.name = "lift", .type = Joint::Type::prismatic, .max_effort = 30};
    world.add_model(std::make_shared<RobotModel>("rig", links, std::vector{lift}));
    world.reset_joints(0, one(0.12));
    world.add_cup({.body = 0, .link = 2, .max_force = 5});
    add_floor(world);
    load = add_solid(world, shape, {0, 0, 0.05}, mass);
    world.set_suction(0, true);
  }

  void move_to(double height) {
    const double from = world.joint_positions(0)[0];
    for (int k = 1; k <= 1000; ++k) {
      const double s = (1 - std::cos(pi * k / 1000)) / 2;
      world.set_motor(0, 0, Motor{.position = from + s * (height - from)});
      world.step();
    }
    run_for(world, 0.2);
  }

  double lifted_after_going_down_to(double height) {
    move_to(height);
    move_to(0.2);
    return position_of(world, load).z() - 0.05;
  }

  World world;
  BodyId load;
};

const Shape block = Shape::box({0.1, 0.1, 0.1});

}  // namespace

TEST(Cup, LiftsWhatItTouchesWeighsItAndLetsGo) {
  for (const Shape& shape : {block, Shape::sphere(0.05)}) {
    CupRig rig(shape, 0.3);
    EXPECT_NEAR(rig.lifted_after_going_down_to(0.0999), 0.1, 5e-4);
    EXPECT_EQ(rig.world.cup_state(0).held, rig.load);
    EXPECT_NEAR(rig.world.cup_state(0).force.z(), 0.3 * g, 1e-4);
    rig.world.set_suction(0, false);
    run_for(rig.world, 0.5);
    EXPECT_NEAR(position_of(rig.world, rig.load).z(), 0.05, 1e-4);
    EXPECT_FALSE(rig.world.cup_state(0).sealed);
  }
}

TEST(Cup, DoesNotPullAcrossAGap) {
  EXPECT_NEAR(CupRig(block, 0.01).lifted_after_going_down_to(0.1002), 0, 1e-4);
}

TEST(Cup, DoesNotSealAskewOrOverAnEdge) {
  EXPECT_NEAR(CupRig(block, 0.1, 0.25).lifted_after_going_down_to(0.1), 0, 1e-3);
  EXPECT_NEAR(CupRig(block, 0.01, 0, 0.045).lifted_after_going_down_to(0.0999), 0, 1e-4);
  EXPECT_NEAR(CupRig(block, 0.1, 0.05).lifted_after_going_down_to(0.1), 0.1, 1e-3);
}

TEST(Cup, LetsGoOfALoadThatIsTooHeavyOrTooFarOffCentre) {
  EXPECT_NEAR(CupRig(block, 0.52).lifted_after_going_down_to(0.0999), 0, 1e-3);
  EXPECT_NEAR(CupRig(block, 0.3, 0, 0.03).lifted_after_going_down_to(0.0999), 0, 1e-3);
}

TEST(Closure, AParallelogramSwingsAsOnePendulum) {
  // Two 0.5 m rods, 0.2 m apart, carry a bar with all the mass.
  const Inertia rod = {1e-4, {0, 0, -0.25}};
  const std::vector<Link> links{
      {.name = "base"},
      {.name = "left", .parent = 0, .joint = 0, .inertia = rod},
      {.name = "bar",
       .parent = 1,
       .joint = 1,
       .origin = make_pose({0, 0, -0.5}),
       .inertia = {1, {0.1, 0, 0}, 0.01 * Matrix3::Identity()}},
      {.name = "right", .parent = 0, .joint = 2, .origin = make_pose({0.2, 0, 0}), .inertia = rod}};
  std::vector<Joint> joints;
  for (const char* name : {"a", "b", "c"})
    joints.push_back({.name = name, .axis = Vector3::UnitY()});
  World world;
  world.add_model(std::make_shared<RobotModel>("parallelogram", links, joints));
  world.add_model(pendulum(), {.pose = make_pose({5, 0, 0})});
  world.reset_joints(1, one(0.8));
  const Closure closure{0, 2, {0.2, 0, 0}, 0, 3, {0, 0, -0.5}};
  world.reset_joints(0, Vector3(0.8, 0, 0));
  EXPECT_THAT(error_of([&] { world.add_closure(closure); }), testing::HasSubstr("is open by"));
  world.reset_joints(0, Vector3(0.8, -0.8, 0.8));
  world.add_closure(closure);
  for (int k = 0; k < 3000; ++k) {
    world.step();
    ASSERT_LT(world.closure_gap(0), 1e-5);
  }
  EXPECT_NEAR(world.joint_positions(0)[2], world.joint_positions(1)[0], 1e-3);
}

}  // namespace armlab::test
