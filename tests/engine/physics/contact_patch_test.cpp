#include "engine/math/angles.h"
#include "tests/engine/physics/worlds.h"

namespace armlab::test {
namespace {

Shape as_mesh_shape(Mesh mesh) {
  return {.type = Shape::Type::mesh, .mesh = std::make_shared<Mesh>(std::move(mesh))};
}

/// A level square of 2 m, in triangles of 0.1 m.
Shape tiled_floor() {
  Mesh mesh;
  for (int i = 0; i <= 20; ++i) {
    for (int k = 0; k <= 20; ++k) {
      mesh.vertices.emplace_back(0.1 * i - 1, 0.1 * k - 1, 0);
      const int here = 21 * i + k;
      if (i == 0 || k == 0) continue;
      mesh.triangles.push_back({here, here - 21, here - 22});
      mesh.triangles.push_back({here, here - 22, here - 1});
    }
  }
  return as_mesh_shape(mesh);
}

/// Only its hull counts, so one triangle will do.
Shape mesh_cube() {
  Mesh mesh{.triangles = {{0, 1, 2}}};
  for (int corner = 0; corner < 8; ++corner) {
    const auto side = [&](int bit) { return (corner & bit) != 0 ? 0.05 : -0.05; };
    mesh.vertices.emplace_back(side(1), side(2), side(4));
  }
  return as_mesh_shape(mesh);
}

BodyId add_lying(World& world, const Shape& shape, const Vector3& place) {
  return world.add_shape(shape, 0.2, {.pose = make_pose(place, {pi / 2, 0, 0})});
}

}  // namespace

TEST(ContactPatch, ALyingCylinderOrCapsuleStaysWhereItIs) {
  for (const Shape& shape : {Shape::cylinder(0.005, 0.14), Shape::capsule(0.005, 0.14)}) {
    World world;
    add_floor(world);
    const BodyId pen = add_lying(world, shape, {0.2, 0.03, 0.005});
    run_for(world, 5);
    EXPECT_LT((position_of(world, pen) - Vector3(0.2, 0.03, 0.005)).norm(), 2e-5);
  }
}

TEST(ContactPatch, ACylinderRollsAtItsSpeedAndFallsOffTheEdge) {
  World world;
  add_solid(world, Shape::box({1, 1, 0.1}), {0, 0, -0.05}, 0);
  const BodyId can = add_lying(world, Shape::cylinder(0.02, 0.08), {0, 0, 0.02});
  world.reset_body_state(can, {world.body_state(can).pose, {0.4, 0, 0}, {0, 20, 0}});
  run_for(world, 1);
  EXPECT_NEAR(position_of(world, can).x(), 0.4, 2e-3);
  run_for(world, 0.6);
  EXPECT_LT(position_of(world, can).z(), -0.3);
}

TEST(ContactPatch, AFlatMeshRestsOnFourCornersFromTheFirstStep) {
  World world;
  add_floor(world);
  add_solid(world, mesh_cube(), {0, 0, 0.05});
  world.step();
  EXPECT_EQ(world.contacts().size(), 4U);
}

TEST(ContactPatch, AMeshTipsOverAnEdgeOnlyOnceItsCentreIsPastIt) {
  for (const double overhang : {-0.002, 0.002}) {
    World world;
    add_solid(world, Shape::box({1, 1, 0.1}), {-0.5, 0, -0.05}, 0);
    const BodyId cube = add_solid(world, mesh_cube(), {overhang, 0, 0.05});
    run_for(world, 1.5);
    EXPECT_EQ(position_of(world, cube).z() < 0, overhang > 0);
  }
}

TEST(ContactPatch, ABoxSlidesOverTheInnerEdgesOfAMeshAsOnAPlane) {
  World world;
  add_solid(world, tiled_floor(), Vector3::Zero(), 0);
  const BodyId cube = add_cube(world, {-0.83, 0.03, 0.0501}, 1, 0.1);
  run_for(world, 0.2);
  world.reset_body_state(cube, {world.body_state(cube).pose, {0.8, 0.6, 0}});
  run_for(world, 1.2);
  const Vector3 expected = Vector3(-0.83, 0.03, 0.05) + Vector3(0.8, 0.6, 0) / (2 * 0.1 * g);
  EXPECT_LT((position_of(world, cube) - expected).norm(), 1e-3);
}

}  // namespace armlab::test
