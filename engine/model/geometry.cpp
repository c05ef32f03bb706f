#include "armlab/geometry.h"

#include <cmath>
#include <numbers>

#include "engine/model/description.h"

namespace armlab {
namespace {

/// The rotational inertia of a unit mass at r, about the origin.
Matrix3 point_inertia(const Vector3& r) {
  return r.squaredNorm() * Matrix3::Identity() - r * r.transpose();
}

Matrix3 box_inertia(const Vector3& size, double mass) {
  const Vector3 s = size.cwiseAbs2() * (mass / 12);
  return Vector3(s.y() + s.z(), s.x() + s.z(), s.x() + s.y()).asDiagonal();
}

Matrix3 cylinder_inertia(double r, double length, double mass) {
  const double across = mass * (3 * r * r + length * length) / 12;
  return Vector3(across, across, mass * r * r / 2).asDiagonal();
}

Matrix3 capsule_inertia(double r, double length, double mass) {
  const double caps = mass * 4 * r / (4 * r + 3 * length);
  const double along = caps * 0.4 * r * r;
  const double across = along + caps * length * (length / 4 + 3 * r / 8);
  return cylinder_inertia(r, length, mass - caps) +
         Matrix3(Vector3(across, across, along).asDiagonal());
}

/// Sums the signed tetrahedra from the mesh's middle to each triangle. A mesh that is open or
/// flat encloses no volume, and counts as its bounding box.
/// Gives the volume as `mass`, and the rotational inertia of a unit mass.
Inertia mesh_inertia(const Mesh& mesh) {
  Eigen::AlignedBox3d box;
  for (const Eigen::Vector3f& vertex : mesh.vertices) box.extend(Vector3(vertex.cast<double>()));
  if (box.isEmpty()) return {};
  const Vector3 middle = box.center();
  double volume = 0;
  Vector3 area = Vector3::Zero();
  Vector3 moment = Vector3::Zero();
  Matrix3 second_moment = Matrix3::Zero();
  for (const std::array<int, 3>& triangle : mesh.triangles) {
    Matrix3 corners;
    for (int k = 0; k < 3; ++k) corners.col(k) = mesh.vertices[triangle[k]].cast<double>() - middle;
    const Vector3 sum = corners.col(0) + corners.col(1) + corners.col(2);
    const double part = corners.determinant() / 6;
    volume += part;
    area +=
        Vector3(corners.col(1) - corners.col(0)).cross(Vector3(corners.col(2) - corners.col(0)));
    moment += part / 4 * sum;
    second_moment += part / 20 * (corners * corners.transpose() + sum * sum.transpose());
  }
  const Inertia as_box{box.volume(), middle, box_inertia(box.sizes(), 1)};
  const bool closed = area.norm() <= 1e-3 * box.sizes().squaredNorm();
  if (!closed || std::abs(volume) <= 1e-6 * std::pow(box.sizes().norm(), 3)) return as_box;
  const Vector3 com = moment / volume;
  const Matrix3 spread = second_moment / volume - com * com.transpose();
  // Faces that are wound both ways cancel, and can leave a negative spread.
  if (spread(0, 0) <= 0 || spread(0, 0) * spread(1, 1) <= spread(0, 1) * spread(0, 1) ||
      spread.determinant() <= 0) {
    return as_box;
  }
  return {std::abs(volume), middle + com, spread.trace() * Matrix3::Identity() - spread};
}

Inertia centred_inertia(const Shape& shape, double mass) {
  const Vector3 centre = Vector3::Zero();
  switch (shape.type) {
    case Shape::Type::box:
      return {mass, centre, box_inertia(shape.size, mass)};
    case Shape::Type::sphere:
      return {mass, centre, 0.4 * mass * shape.radius * shape.radius * Matrix3::Identity()};
    case Shape::Type::cylinder:
      return {mass, centre, cylinder_inertia(shape.radius, shape.length, mass)};
    case Shape::Type::capsule:
      return {mass, centre, capsule_inertia(shape.radius, shape.length, mass)};
    case Shape::Type::mesh:
      if (shape.mesh) {
        const Inertia unit = mesh_inertia(*shape.mesh);
        return {mass, unit.com, mass * unit.about_com};
      }
      break;
    case Shape::Type::plane:
      break;
  }
  return {.mass = mass};
}

}  // namespace

Matrix3 rotation_from_rpy(const Vector3& rpy) {
  const double cr = std::cos(rpy.x()), sr = std::sin(rpy.x());
  const double cp = std::cos(rpy.y()), sp = std::sin(rpy.y());
  const double cy = std::cos(rpy.z()), sy = std::sin(rpy.z());
  Matrix3 R;
  R << cy * cp, cy * sp * sr - sy * cr, cy * sp * cr + sy * sr,  //
      sy * cp, sy * sp * sr + cy * cr, sy * sp * cr - cy * sr,   //
      -sp, cp * sr, cp * cr;
  return R;
}

Vector3 rpy_from_rotation(const Matrix3& R) {
  const double cos_pitch = std::hypot(R(0, 0), R(1, 0));
  const double yaw = cos_pitch < 1e-14 ? 0 : std::atan2(R(1, 0), R(0, 0));
  // Roll is taken after undoing this yaw, so the three stay consistent near pitch = ±90°.
  const double c = std::cos(yaw), s = std::sin(yaw);
  const double roll = std::atan2(s * R(0, 2) - c * R(1, 2), c * R(1, 1) - s * R(0, 1));
  return {roll, std::atan2(-R(2, 0), cos_pitch), yaw};
}

Vector3 rotation_vector(const Matrix3& R) {
  const Eigen::Quaterniond turn(R);
  const double sin_half = turn.vec().norm();
  if (sin_half == 0) return Vector3::Zero();
  const double angle = 2 * std::atan2(sin_half, std::abs(turn.w()));
  return turn.vec() * ((turn.w() < 0 ? -angle : angle) / sin_half);
}

Pose make_pose(const Vector3& position, const Vector3& rpy) {
  Pose pose = Pose::Identity();
  pose.linear() = rotation_from_rpy(rpy);
  pose.translation() = position;
  return pose;
}

Pose interpolate(const Pose& a, const Pose& b, double s) {
  const Vector3 turn = rotation_vector(a.linear().transpose() * b.linear());
  Pose pose = a;
  pose.translation() = (1 - s) * a.translation() + s * b.translation();
  if (const double angle = turn.norm(); angle > 0) {
    pose.linear() = a.linear() * Eigen::AngleAxisd(s * angle, turn / angle).toRotationMatrix();
  }
  return pose;
}

Shape Shape::box(const Vector3& size) { return {.type = Type::box, .size = size}; }
Shape Shape::sphere(double radius) { return {.type = Type::sphere, .radius = radius}; }
Shape Shape::plane() { return {.type = Type::plane}; }

Shape Shape::cylinder(double radius, double length) {
  return {.type = Type::cylinder, .radius = radius, .length = length};
}

Shape Shape::capsule(double radius, double length) {
  return {.type = Type::capsule, .radius = radius, .length = length};
}

Eigen::AlignedBox3d bounds(const Shape& shape, const Pose& X_FL) {
  constexpr double plane_reach = 100;  // A plane has no end; this keeps its box finite.
  const Pose X_FS = X_FL * shape.pose;
  const Matrix3 spans = X_FS.linear().cwiseAbs();
  Vector3 half = Vector3::Zero();
  switch (shape.type) {
    case Shape::Type::box:
      half = spans * Vector3(shape.size / 2);
      break;
    case Shape::Type::plane:
      half = spans * Vector3(plane_reach, plane_reach, 0);
      break;
    case Shape::Type::sphere:
      half.setConstant(shape.radius);
      break;
    case Shape::Type::cylinder:
    case Shape::Type::capsule:
      for (int k = 0; k < 3; ++k) {
        const double rim =
            shape.type == Shape::Type::capsule ? 1 : std::hypot(spans(k, 0), spans(k, 1));
        half[k] = spans(k, 2) * shape.length / 2 + rim * shape.radius;
      }
      break;
    case Shape::Type::mesh: {
      if (!shape.mesh || shape.mesh->vertices.empty()) break;
      Eigen::AlignedBox3d box;
      for (const Eigen::Vector3f& vertex : shape.mesh->vertices) {
        box.extend(Vector3(X_FS * Vector3(vertex.cast<double>())));
      }
      return box;
    }
  }
  return {Vector3(X_FS.translation() - half), Vector3(X_FS.translation() + half)};
}

double solid_volume(const Shape& shape) {
  const double disc = std::numbers::pi * shape.radius * shape.radius;
  switch (shape.type) {
    case Shape::Type::box:
      return shape.size.prod();
    case Shape::Type::sphere:
      return disc * shape.radius * 4 / 3;
    case Shape::Type::cylinder:
      return disc * shape.length;
    case Shape::Type::capsule:
      return disc * (shape.length + shape.radius * 4 / 3);
    case Shape::Type::mesh:
      return shape.mesh ? mesh_inertia(*shape.mesh).mass : 0;
    case Shape::Type::plane:
      break;
  }
  return 0;
}

Inertia solid_inertia(const Shape& shape, double mass) {
  return transformed_inertia(shape.pose, centred_inertia(shape, mass));
}

Inertia transformed_inertia(const Pose& X_AB, const Inertia& in_B) {
  const Matrix3 R = X_AB.linear();
  return {in_B.mass, X_AB * in_B.com, R * in_B.about_com * R.transpose()};
}

Inertia operator+(const Inertia& a, const Inertia& b) {
  const double mass = a.mass + b.mass;
  if (b.mass == 0) return {mass, a.com, a.about_com + b.about_com};
  if (a.mass == 0) return {mass, b.com, a.about_com + b.about_com};
  const Vector3 com = (a.mass * a.com + b.mass * b.com) / mass;
  return {mass, com, inertia_about(a, com) + inertia_about(b, com)};
}

Matrix3 inertia_about(const Inertia& inertia, const Vector3& point) {
  return inertia.about_com + inertia.mass * point_inertia(inertia.com - point);
}

}  // namespace armlab
