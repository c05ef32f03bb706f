#include "gui/render/camera.h"

#include <algorithm>
#include <cmath>

#include "gui/render/drawing.h"

namespace armlab::gui {
namespace {

/// Half the angle that a picture's shorter side spans.
constexpr double half_field_of_view = 0.35;

}  // namespace

std::optional<Vector3> Ray::meet(const Vector3& point, const Vector3& normal) const {
  const double approach = direction.dot(normal);
  if (std::abs(approach) < 1e-3) return std::nullopt;
  const double distance = (point - origin).dot(normal) / approach;
  if (distance < 0) return std::nullopt;
  return origin + distance * direction;
}

Camera::Camera(const View& view, int width, int height)
    : view_(view),
      width_(width),
      height_(height),
      focal_(0.5 * std::min(width, height) / std::tan(half_field_of_view)) {
  const Vector3 bearing(std::cos(view.azimuth), std::sin(view.azimuth), 0);
  const Vector3 back =
      std::cos(view.elevation) * bearing + std::sin(view.elevation) * Vector3::UnitZ();
  const Vector3 side = Vector3::UnitZ().cross(bearing);
  axes_ << side, back.cross(side), back;
  eye_ = view.target + view.distance * back;
}

Eigen::Matrix4d Camera::clip_from_world() const {
  Pose X_CW = Pose::Identity();
  X_CW.linear() = axes_.transpose();
  X_CW.translation() = -(axes_.transpose() * eye_);
  const double nearest = near_plane();
  const double farthest = 200 * std::max(view_.distance, 0.5);
  Eigen::Matrix4d projection = Eigen::Matrix4d::Zero();
  projection(0, 0) = 2 * focal_ / width_;
  projection(1, 1) = 2 * focal_ / height_;
  projection(2, 2) = (farthest + nearest) / (nearest - farthest);
  projection(2, 3) = 2 * farthest * nearest / (nearest - farthest);
  projection(3, 2) = -1;
  return projection * X_CW.matrix();
}

std::optional<Vector2> Camera::pixel_of(const Vector3& point) const {
  const Vector3 p = axes_.transpose() * (point - eye_);
  if (!(-p.z() >= near_plane())) return std::nullopt;
  return Vector2(0.5 * width_ - focal_ * p.x() / p.z(), 0.5 * height_ + focal_ * p.y() / p.z());
}

Ray Camera::ray_through(const Vector2& pixel) const {
  const Vector3 p(pixel.x() - 0.5 * width_, 0.5 * height_ - pixel.y(), -focal_);
  return {eye_, axes_ * p.normalized()};
}

double Camera::pixel_size(const Vector3& point) const {
  return std::max((point - eye_).dot(forward()), near_plane()) / focal_;
}

View fitted(const View& view, const Scene& scene) {
  if (view.distance > 0) return view;
  const Eigen::AlignedBox3d box = bounds_of(compose(scene, snapshot_at_start(scene)).solids);
  View fit = view;
  fit.distance = 2;
  if (!box.isEmpty()) {
    fit.target = box.center();
    const double radius =
        std::max({0.55 * box.diagonal().norm(), 0.7 * box.sizes().maxCoeff(), 0.02});
    fit.distance = radius / std::sin(half_field_of_view);
  }
  return fit;
}

}  // namespace armlab::gui
