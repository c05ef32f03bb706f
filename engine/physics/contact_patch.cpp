#include "engine/physics/contact_patch.h"

#include <BulletCollision/CollisionShapes/btTriangleShape.h>
#include <BulletCollision/NarrowPhaseCollision/btRaycastCallback.h>
#include <btBulletCollisionCommon.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <optional>

namespace armlab::physics {
namespace {

using Polygon = std::vector<btVector3>;

constexpr double square_on = 0.9999;   ///< The cosine within which a face meets the normal.
constexpr double level_within = 5e-5;  ///< Corners this close to the foremost are part of a patch.

btVector3 triangle_normal(const btCollisionShape& shape) {
  const btVector3* corners = static_cast<const btTriangleShape&>(shape).m_vertices1;
  return (corners[1] - corners[0]).cross(corners[2] - corners[0]).safeNormalize();
}

/// The exact normal of the shape's face that looks along `way`, if it has one. A hull's is `way`.
std::optional<btVector3> face_towards(const btCollisionObjectWrapper& body, const btVector3& way) {
  const btMatrix3x3& R = body.getWorldTransform().getBasis();
  btVector3 axis = way;
  switch (body.getCollisionShape()->getShapeType()) {
    case BOX_SHAPE_PROXYTYPE:
      axis = R.getColumn((way * R).closestAxis());
      break;
    case CYLINDER_SHAPE_PROXYTYPE:
      axis = R.getColumn(2);
      break;
    case TRIANGLE_SHAPE_PROXYTYPE:
      axis = R * triangle_normal(*body.getCollisionShape());
      break;
    case CONVEX_HULL_SHAPE_PROXYTYPE:
      break;
    default:
      return std::nullopt;
  }
  if (std::abs(axis.dot(way)) < square_on) return std::nullopt;
  return axis.dot(way) > 0 ? axis : -axis;
}

/// Points of the shape, less its margin, among which are the foremost along its own `way`.
void core_points(const btConvexShape& shape, const btVector3& way, Polygon& points) {
  points.clear();
  switch (shape.getShapeType()) {
    case BOX_SHAPE_PROXYTYPE: {
      const btVector3& half = static_cast<const btBoxShape&>(shape).getHalfExtentsWithoutMargin();
      for (const double x : {-1, 1}) {
        for (const double y : {-1, 1}) {
          for (const double z : {-1, 1}) points.push_back(half * btVector3(x, y, z));
        }
      }
      break;
    }
    case CYLINDER_SHAPE_PROXYTYPE: {
      const btVector3& half =
          static_cast<const btCylinderShape&>(shape).getHalfExtentsWithoutMargin();
      const bool upright = std::abs(way.z()) > square_on;
      const double heading = upright ? 0 : std::atan2(way.y(), way.x());
      for (int k = 0; k < (upright ? 8 : 1); ++k) {
        const double angle = heading + k * std::numbers::pi / 4;
        for (const double z : {-half.z(), half.z()}) {
          points.emplace_back(half.x() * std::cos(angle), half.x() * std::sin(angle), z);
        }
      }
      break;
    }
    case CAPSULE_SHAPE_PROXYTYPE: {
      const double half = static_cast<const btCapsuleShape&>(shape).getHalfHeight();
      points = {{0, 0, -half}, {0, 0, half}};
      break;
    }
    case TRIANGLE_SHAPE_PROXYTYPE: {
      const btVector3* corners = static_cast<const btTriangleShape&>(shape).m_vertices1;
      points.assign(corners, corners + 3);
      break;
    }
    case CONVEX_HULL_SHAPE_PROXYTYPE: {
      const auto& hull = static_cast<const btConvexHullShape&>(shape);
      points.assign(hull.getUnscaledPoints(), hull.getUnscaledPoints() + hull.getNumPoints());
      break;
    }
    default:
      break;
  }
}

/// The point, line or convex polygon of the surface that is foremost along `way`, in the world.
/// A polygon runs anticlockwise about `way`.
void foremost_feature(const btCollisionObjectWrapper& body, const btVector3& way,
                      Polygon& feature) {
  const auto& shape = static_cast<const btConvexShape&>(*body.getCollisionShape());
  const btVector3 own_way = way * body.getWorldTransform().getBasis();
  thread_local Polygon points;
  core_points(shape, own_way, points);
  double front = -BT_LARGE_FLOAT;
  for (const btVector3& point : points) front = std::max(front, point.dot(own_way));
  // Both ends of a lying cylinder count, so that neither lags behind as it rolls.
  const double band = points.size() == 2 ? 20 * level_within : level_within;
  std::erase_if(points, [&](const btVector3& point) { return point.dot(own_way) < front - band; });
  for (btVector3& point : points)
    point = body.getWorldTransform() * point + shape.getMargin() * way;
  if (points.size() < 3) {
    feature = points;
    return;
  }

  // Andrew's monotone chain.
  btVector3 u;
  btVector3 v;
  btPlaneSpace1(way, u, v);
  std::ranges::sort(points, {}, [&](const btVector3& p) { return std::pair(p.dot(u), p.dot(v)); });
  feature.clear();
  for (int side = 0; side < 2; ++side) {
    const std::size_t start = feature.size();
    for (const btVector3& point : points) {
      while (feature.size() >= start + 2 &&
             way.triple(feature.back() - feature.end()[-2], point - feature.back()) < 1e-14) {
        feature.pop_back();
      }
      feature.push_back(point);
    }
    feature.pop_back();
    std::ranges::reverse(points);
  }
}

/// Sutherland and Hodgman's: what is left of `subject` over `face`, seen along its `normal`.
void clip_to_face(Polygon& subject, const Polygon& face, const btVector3& normal) {
  thread_local Polygon kept;
  for (std::size_t e = 0; e < face.size() && !subject.empty(); ++e) {
    const btVector3 inwards = normal.cross(face[(e + 1) % face.size()] - face[e]);
    kept.clear();
    for (std::size_t k = 0; k < subject.size(); ++k) {
      const btVector3& next = subject[(k + 1) % subject.size()];
      const double here = inwards.dot(subject[k] - face[e]);
      const double there = inwards.dot(next - face[e]);
      if (here >= 0) kept.push_back(subject[k]);
      const bool way_back = subject.size() == 2 && k == 1;
      if ((here >= 0) != (there >= 0) && !way_back) {
        kept.push_back(subject[k].lerp(next, here / (here - there)));
      }
    }
    subject.swap(kept);
  }
}

struct AnyHit : btTriangleRaycastCallback {
  using btTriangleRaycastCallback::btTriangleRaycastCallback;
  btScalar reportHit(const btVector3& /*normal*/, btScalar fraction, int /*part*/,
                     int /*index*/) override {
    return fraction;
  }
};

}  // namespace

void add_patch(const btCollisionObjectWrapper& a, const btCollisionObjectWrapper& b,
               const ContactPoint& nearest, std::vector<ContactPoint>& points) {
  thread_local Polygon face;
  thread_local Polygon patch;
  const auto is = [](const btCollisionObjectWrapper& body, int type) {
    return body.getCollisionShape()->getShapeType() == type;
  };
  // A hull's normal is only as good as GJK's, so its face is the second choice.
  const bool hull_b = is(b, CONVEX_HULL_SHAPE_PROXYTYPE);
  for (const bool of_b : {!hull_b, hull_b}) {
    if (is(a, SPHERE_SHAPE_PROXYTYPE) || is(b, SPHERE_SHAPE_PROXYTYPE)) break;
    const auto normal = face_towards(of_b ? b : a, of_b ? nearest.normal : -nearest.normal);
    if (!normal) continue;
    foremost_feature(of_b ? b : a, *normal, face);
    if (face.size() < 3) continue;
    foremost_feature(of_b ? a : b, -*normal, patch);
    clip_to_face(patch, face, *normal);
    if (patch.size() < 2) break;

    double level = -BT_LARGE_FLOAT;
    for (const btVector3& corner : face) level = std::max(level, corner.dot(*normal));
    double least = BT_LARGE_FLOAT;
    for (const btVector3& point : patch) {
      const double distance = point.dot(*normal) - level;
      points.push_back(of_b ? ContactPoint{*normal, point - distance * *normal, distance}
                            : ContactPoint{-*normal, point, distance});
      least = std::min(least, distance);
    }
    // The middle of a slightly domed mesh is nearer than the patch's rim.
    if (nearest.distance > least - level_within / 5) return;
    break;
  }
  points.push_back(nearest);
}

void keep_outermost(std::vector<ContactPoint>& points) {
  if (points.size() <= 4) return;
  const btVector3 normal = points.front().normal;
  if (std::ranges::any_of(points,
                          [&](const auto& p) { return p.normal.dot(normal) < square_on; })) {
    return;
  }
  const auto bring_to = [&](int place, const auto& score) {
    const auto by_score = [&](const ContactPoint& point) { return score(point); };
    std::iter_swap(points.begin() + place,
                   std::ranges::max_element(points.begin() + place, points.end(), {}, by_score));
  };
  // Among points that are level, the slant picks a corner.
  const btVector3 slant(7e-5, 3e-5, 1e-5);
  bring_to(0, [&](const ContactPoint& p) { return p.on_b.dot(slant) - p.distance; });
  const btVector3 first = points[0].on_b;
  bring_to(1, [&](const ContactPoint& p) { return p.on_b.distance2(first); });
  const btVector3 across = normal.cross(points[1].on_b - first);
  bring_to(2, [&](const ContactPoint& p) { return p.on_b.dot(across); });
  bring_to(3, [&](const ContactPoint& p) { return -p.on_b.dot(across); });
  // Beside a line, as of a lying cylinder, there is nothing.
  const auto is_on_line = [&](const ContactPoint& p) {
    return std::abs((p.on_b - first).dot(across)) < level_within * across.length();
  };
  points.resize(4);
  points.erase(std::remove_if(points.begin() + 2, points.end(), is_on_line), points.end());
}

bool is_on_inner_edge(const btCollisionObjectWrapper& triangle, const ContactPoint& contact) {
  constexpr double beyond = 2e-4;  // Past the triangle's margin.
  const btTransform& X_WM = triangle.getWorldTransform();
  const btVector3 up = triangle_normal(*triangle.getCollisionShape());
  const btVector3 normal = contact.normal * X_WM.getBasis();
  const btVector3 outwards = normal - normal.dot(up) * up;
  if (std::abs(normal.dot(up)) > square_on) return false;

  const btVector3& corner =
      static_cast<const btTriangleShape*>(triangle.getCollisionShape())->m_vertices1[0];
  btVector3 probe = X_WM.invXform(contact.on_b) + beyond * outwards.normalized();
  probe -= (probe - corner).dot(up) * up;
  AnyHit ray(probe + 0.02 * beyond * up, probe - 0.02 * beyond * up);
  // Bullet's ray test changes nothing, but is not marked so.
  auto* mesh = const_cast<btCollisionShape*>(triangle.getCollisionObject()->getCollisionShape());
  static_cast<btBvhTriangleMeshShape*>(mesh)->performRaycast(&ray, ray.m_from, ray.m_to);
  return ray.m_hitFraction < 1;
}

}  // namespace armlab::physics
