#pragma once

#include <optional>

#include "armlab/scene.h"

namespace armlab::gui {

using Vector2 = Eigen::Vector2d;

struct Ray {
  Vector3 origin;
  Vector3 direction;  ///< A unit vector.

  /// Where it meets the plane through `point`; nothing if that is behind it or edge-on.
  std::optional<Vector3> meet(const Vector3& point, const Vector3& normal) const;
};

/// A view seen through a picture of some size. Pixels count from the top left corner.
class Camera {
 public:
  Camera(const View& view, int width, int height);

  const View& view() const { return view_; }
  int width() const { return width_; }
  int height() const { return height_; }
  const Vector3& eye() const { return eye_; }
  Vector3 right() const { return axes_.col(0); }
  Vector3 up() const { return axes_.col(1); }
  Vector3 forward() const { return -axes_.col(2); }

  /// From the world to OpenGL's clip space.
  Eigen::Matrix4d clip_from_world() const;
  double near_plane() const { return 0.02 * view_.distance; }

  /// Nothing for a point behind the camera.
  std::optional<Vector2> pixel_of(const Vector3& point) const;
  Ray ray_through(const Vector2& pixel) const;
  /// The length that one pixel spans at a point.
  double pixel_size(const Vector3& point) const;

 private:
  View view_;
  int width_;
  int height_;
  double focal_;  ///< In pixels.
  Matrix3 axes_;  ///< Right, up and backwards.
  Vector3 eye_;
};

/// The view itself, or for one of distance 0, the nearest that holds the scene as it starts.
View fitted(const View& view, const Scene& scene);

}  // namespace armlab::gui
