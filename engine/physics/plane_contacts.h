#pragma once

#include <BulletCollision/CollisionDispatch/btCollisionObjectWrapper.h>
#include <BulletCollision/CollisionDispatch/btManifoldResult.h>

namespace armlab::physics {

/// Reports the points of a convex shape that are nearest to the plane z = 0 of the frame F.
/// Bullet's own test finds one point a step, so a box that lands flat would be set rocking.
void add_plane_contacts(const btCollisionObjectWrapper& convex, const btTransform& X_WF,
                        btManifoldResult& result);

}  // namespace armlab::physics
