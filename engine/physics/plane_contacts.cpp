#include "engine/physics/plane_contacts.h"

#include <btBulletCollisionCommon.h>

namespace armlab::physics {

void add_plane_contacts(const btCollisionObjectWrapper& convex, const btTransform& X_WF,
                        btManifoldResult& result) {
  const btTransform& X_WC = convex.getWorldTransform();
  const btVector3 normal = X_WF.getBasis().getColumn(2);
  const btVector3 down = -normal * X_WC.getBasis();
  const auto report = [&](const btVector3& p_C) {
    const btVector3 point = X_WC * p_C;
    const double height = normal.dot(point - X_WF.getOrigin());
    result.addContactPoint(normal, point - height * normal, height);
  };

  const auto& shape = static_cast<const btConvexShape&>(*convex.getCollisionShape());
  if (shape.getShapeType() == BOX_SHAPE_PROXYTYPE) {
    for (int corner = 0; corner < 8; ++corner) {
      btVector3 p_C;
      static_cast<const btBoxShape&>(shape).getVertex(corner, p_C);
      report(p_C);
    }
  } else if (shape.getShapeType() == CYLINDER_SHAPE_PROXYTYPE) {
    const btVector3 half = static_cast<const btCylinderShape&>(shape).getHalfExtentsWithMargin();
    const btVector3 across(down.x(), down.y(), 0);
    const bool upright = across.length() < 1e-3;
    const btVector3 lowest = half.x() * (upright ? btVector3(1, 0, 0) : across.normalized());
    const btVector3 aside(-lowest.y(), lowest.x(), 0);
    for (const double end : {-half.z(), half.z()}) {
      const btVector3 cap(0, 0, end);
      report(cap + lowest);
      if (!upright) continue;
      for (const btVector3& rim : {aside, -lowest, -aside}) report(cap + rim);
    }
  } else if (shape.getShapeType() == CAPSULE_SHAPE_PROXYTYPE) {
    const auto& capsule = static_cast<const btCapsuleShape&>(shape);
    for (const double end : {-capsule.getHalfHeight(), capsule.getHalfHeight()}) {
      report(btVector3(0, 0, end) + capsule.getRadius() * down);
    }
  } else {
    report(shape.localGetSupportingVertex(down));
  }
}

}  // namespace armlab::physics
