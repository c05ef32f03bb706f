#pragma once

// Poses and shapes. Units are SI and radians throughout armlab.
// Names carry their frames: X_WB is the pose of B in W, so X_WB * X_BC is X_WC.

#include <Eigen/Core>
#include <Eigen/Geometry>
#include <array>
#include <memory>
#include <string>
#include <vector>

namespace armlab {

using Vector3 = Eigen::Vector3d;
using Vector6 = Eigen::Matrix<double, 6, 1>;
using Vector = Eigen::VectorXd;
using Matrix3 = Eigen::Matrix3d;
using Matrix = Eigen::MatrixXd;
using Pose = Eigen::Isometry3d;

/// Red, green, blue (sRGB) and opacity, each from 0 to 1.
using Color = std::array<float, 4>;

/// Rz(yaw) Ry(pitch) Rx(roll), as in URDF.
Matrix3 rotation_from_rpy(const Vector3& rpy);

/// The inverse of rotation_from_rpy(), with pitch in [-π/2, π/2].
Vector3 rpy_from_rotation(const Matrix3& R);

/// Axis times angle, r θ, with θ in [0, π]. Exact at a half turn too.
Vector3 rotation_vector(const Matrix3& R);

Pose make_pose(const Vector3& position, const Vector3& rpy = Vector3::Zero());

/// The pose a fraction s from a to b: a straight line, and the shortest turn about one axis.
Pose interpolate(const Pose& a, const Pose& b, double s);

/// Triangles in metres, counter-clockwise seen from outside. Scale and units are applied.
struct Mesh {
  std::vector<Eigen::Vector3f> vertices;
  std::vector<Eigen::Vector3f> normals;  ///< One per vertex.
  std::vector<Eigen::Vector2f> uvs;      ///< One per vertex, or none.
  std::vector<std::array<int, 3>> triangles;
};

/// A solid, centred on `pose`. Cylinders and capsules lie along z. A plane faces +z.
struct Shape {
  enum class Type { box, sphere, cylinder, capsule, plane, mesh };

  Type type = Type::box;
  Vector3 size = Vector3::Zero();  ///< A box's full edge lengths.
  double radius = 0;
  double length = 0;  ///< A capsule's length leaves out its caps.
  /// Collides as its convex hull, or as its triangles where it belongs to fixed scenery.
  std::shared_ptr<const Mesh> mesh;
  Pose pose = Pose::Identity();  ///< In the link's frame.
  Color color{0.7F, 0.7F, 0.72F, 1};
  std::string texture;  ///< Path of an image file, or empty.

  static Shape box(const Vector3& size);
  static Shape sphere(double radius);
  static Shape cylinder(double radius, double length);
  static Shape capsule(double radius, double length);
  static Shape plane();
};

/// The box along the axes of a frame F that holds a shape, whose link is at X_FL.
Eigen::AlignedBox3d bounds(const Shape& shape, const Pose& X_FL = Pose::Identity());

/// Mass properties in some frame.
struct Inertia {
  double mass = 0;
  Vector3 com = Vector3::Zero();
  Matrix3 about_com = Matrix3::Zero();
};

/// A uniform solid of this shape, in its link's frame.
Inertia solid_inertia(const Shape& shape, double mass);

/// An inertia given in frame B, written in frame A.
Inertia transformed_inertia(const Pose& X_AB, const Inertia& in_B);

/// Two bodies, given in one frame, joined rigidly.
Inertia operator+(const Inertia& a, const Inertia& b);

/// The parallel-axis theorem: the rotational inertia about `point`.
Matrix3 inertia_about(const Inertia& inertia, const Vector3& point);

}  // namespace armlab
