#include "engine/physics/shapes.h"

#include <btBulletCollisionCommon.h>
#include <fmt/format.h>

#include <algorithm>

#include "armlab/error.h"
#include "engine/physics/bullet_types.h"

namespace armlab::physics {
namespace {

// Bullet's default margin is 40 mm. On a box or a cylinder the margin lies inside the shape and
// rounds its edges; on a mesh it lies outside, so the mesh floats by that much.
constexpr double inner_margin = 5e-4;
constexpr double outer_margin = 5e-5;

template <typename Solid>
BulletShape rounded_solid(const btVector3& half_extents) {
  auto solid = std::make_unique<Solid>(half_extents);
  solid->setMargin(std::min(inner_margin, 0.1 * half_extents[half_extents.minAxis()]));
  return {.shape = std::move(solid)};
}

btVector3 vertex_of(const Mesh& mesh, int index) {
  const Eigen::Vector3f& vertex = mesh.vertices.at(index);
  return {vertex.x(), vertex.y(), vertex.z()};
}

BulletShape convex_hull(const Mesh& mesh) {
  auto hull = std::make_unique<btConvexHullShape>();
  for (int i = 0; i < std::ssize(mesh.vertices); ++i) hull->addPoint(vertex_of(mesh, i), false);
  hull->optimizeConvexHull();
  hull->setMargin(outer_margin);
  hull->recalcLocalAabb();
  return {.shape = std::move(hull)};
}

BulletShape triangle_soup(const Mesh& mesh) {
  auto triangles = std::make_unique<btTriangleMesh>();
  for (const auto& [a, b, c] : mesh.triangles) {
    triangles->addTriangle(vertex_of(mesh, a), vertex_of(mesh, b), vertex_of(mesh, c));
  }
  // The compressed tree numbers its triangles with 21 bits.
  const bool compress = mesh.triangles.size() < (1U << 21U);
  auto shape = std::make_unique<btBvhTriangleMeshShape>(triangles.get(), compress);
  shape->setMargin(outer_margin);
  return {std::move(triangles), std::move(shape)};
}

bool has_extent(const Shape& shape) {
  const auto usable = [](double length) { return std::isfinite(length) && length >= 0; };
  switch (shape.type) {
    case Shape::Type::box:
      return shape.size.allFinite() && shape.size.minCoeff() >= 0;
    case Shape::Type::plane:
      return true;
    case Shape::Type::mesh:
      return shape.mesh && !shape.mesh->triangles.empty();
    default:
      return usable(shape.radius) && usable(shape.length);
  }
}

}  // namespace

BulletShape make_bullet_shape(const Shape& shape, bool scenery, const std::string& owner) {
  if (!has_extent(shape) || !shape.pose.matrix().allFinite()) {
    throw Error(
        fmt::format("{}: a shape has no proper size or pose; give finite sizes above 0", owner));
  }
  switch (shape.type) {
    case Shape::Type::box:
      return rounded_solid<btBoxShape>(to_bullet(shape.size) / 2);
    case Shape::Type::cylinder:
      return rounded_solid<btCylinderShapeZ>({shape.radius, shape.radius, shape.length / 2});
    case Shape::Type::sphere:
      return {.shape = std::make_unique<btSphereShape>(shape.radius)};
    case Shape::Type::capsule:
      return {.shape = std::make_unique<btCapsuleShapeZ>(shape.radius, shape.length)};
    case Shape::Type::plane:
      if (!scenery) throw Error(fmt::format("{}: a plane cannot move; make it fixed", owner));
      return {.shape = std::make_unique<btStaticPlaneShape>(btVector3(0, 0, 1), 0)};
    case Shape::Type::mesh:
      break;
  }
  return scenery ? triangle_soup(*shape.mesh) : convex_hull(*shape.mesh);
}

}  // namespace armlab::physics
