#pragma once

#include <BulletCollision/CollisionShapes/btCollisionShape.h>
#include <BulletCollision/CollisionShapes/btTriangleMesh.h>

#include <memory>

#include "armlab/geometry.h"

namespace armlab::physics {

/// A Bullet shape, with the triangles that it points into.
struct BulletShape {
  std::unique_ptr<btTriangleMesh> triangles;
  std::unique_ptr<btCollisionShape> shape;
};

/// A mesh keeps its triangles where it is `scenery`, and is its convex hull elsewhere.
/// Throws Error, which starts with `owner`, on a shape without extent.
BulletShape make_bullet_shape(const Shape& shape, bool scenery, const std::string& owner);

}  // namespace armlab::physics
