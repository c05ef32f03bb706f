#pragma once

// GJK finds one point in a step, and Bullet gathers the others from earlier steps. So a flat mesh
// that meets a face squarely hangs on one point, and a cylinder is pushed along by the points that
// it has rolled past. These find the whole patch anew in each step.

#include <BulletCollision/CollisionDispatch/btCollisionObjectWrapper.h>

#include <vector>

namespace armlab::physics {

/// As Bullet reports one: the normal points from b to a.
struct ContactPoint {
  btVector3 normal;
  btVector3 on_b;
  double distance;
};

/// Adds the corners of the patch in which two convex shapes meet around GJK's point `nearest`:
/// where one has a face there, the other's face or line clipped to it, and else that point alone.
void add_patch(const btCollisionObjectWrapper& a, const btCollisionObjectWrapper& b,
               const ContactPoint& nearest, std::vector<ContactPoint>& points);

/// Of points that share a normal, keeps the deepest and the three that span the most with it.
void keep_outermost(std::vector<ContactPoint>& points);

/// Whether a contact with one triangle of a fixed mesh is against an edge beyond which the surface
/// goes on level. A body that slid there would trip over nothing.
bool is_on_inner_edge(const btCollisionObjectWrapper& triangle, const ContactPoint& contact);

}  // namespace armlab::physics
