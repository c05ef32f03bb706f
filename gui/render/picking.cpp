#include "gui/render/picking.h"

#include <algorithm>

namespace armlab::gui {
namespace {

// Each gives the distance along the ray, or `unlimited` for a miss.

double distance_to_box(const Ray& ray, const Vector3& half) {
  const Eigen::Array3d to_low = (-half - ray.origin).array() / ray.direction.array();
  const Eigen::Array3d to_high = (half - ray.origin).array() / ray.direction.array();
  const double enters = to_low.min(to_high).maxCoeff();
  return enters > 0 && enters <= to_low.max(to_high).minCoeff() ? enters : unlimited;
}

double distance_to_mesh(const Ray& ray, const Mesh& mesh) {
  double nearest = unlimited;
  for (const auto& [i, j, k] : mesh.triangles) {
    const Vector3 a = mesh.vertices[i].cast<double>() - ray.origin;
    const Vector3 b = mesh.vertices[j].cast<double>() - ray.origin;
    const Vector3 c = mesh.vertices[k].cast<double>() - ray.origin;
    // The ray is inside where it passes all three edges on the same side.
    const Eigen::Array3d sides(a.cross(b).dot(ray.direction), b.cross(c).dot(ray.direction),
                               c.cross(a).dot(ray.direction));
    if (!(sides > 0).all() && !(sides < 0).all()) continue;
    const double distance = a.cross(b).dot(c) / sides.sum();
    if (distance > 0) nearest = std::min(nearest, distance);
  }
  return nearest;
}

}  // namespace

std::optional<Pick> pick(const Drawing& drawing, const Ray& ray) {
  std::optional<Pick> picked;
  double nearest = unlimited;
  for (const Solid& solid : drawing.solids) {
    if (solid.body < 0 || (solid.role == Solid::Role::wall && solid.color[3] < 1)) continue;
    const Pose X_SW = solid.pose.inverse();
    const Ray own{X_SW * ray.origin, X_SW.linear() * ray.direction};
    const double distance =
        solid.mesh ? distance_to_mesh(own, *solid.mesh) : distance_to_box(own, solid.half);
    if (distance >= nearest) continue;
    nearest = distance;
    picked = {solid.body, solid.link, ray.origin + distance * ray.direction};
  }
  return picked;
}

}  // namespace armlab::gui
