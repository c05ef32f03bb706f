#include "gui/render/primitives.h"

#include <cmath>
#include <numbers>

namespace armlab::gui {
namespace {

/// A point of the outline that is swept about z.
struct ProfilePoint {
  float radius;
  float z;
  float slope;  ///< The normal's angle above the horizontal.
};

constexpr float quarter_turn = std::numbers::pi_v<float> / 2;

/// `profile` runs from the bottom to the top.
Mesh revolve(const std::vector<ProfilePoint>& profile, int sides) {
  Mesh mesh;
  const int rings = static_cast<int>(profile.size());
  for (const auto& [radius, z, slope] : profile) {
    for (int i = 0; i <= sides; ++i) {
      const float u = static_cast<float>(i) / static_cast<float>(sides);
      const float c = std::cos(4 * quarter_turn * u);
      const float s = std::sin(4 * quarter_turn * u);
      mesh.vertices.emplace_back(radius * c, radius * s, z);
      mesh.normals.emplace_back(std::cos(slope) * c, std::cos(slope) * s, std::sin(slope));
      mesh.uvs.emplace_back(u, 0.5F + 0.5F * (radius > 0 ? z : slope / quarter_turn));
    }
  }
  const auto is_pole = [&](int ring) {
    return profile[ring].radius == 0 && std::abs(profile[ring].slope) > 0.999F * quarter_turn;
  };
  for (int ring = 0; ring + 1 < rings; ++ring) {
    for (int i = 0; i < sides; ++i) {
      const int low = ring * (sides + 1) + i;
      const int high = low + sides + 1;
      if (!is_pole(ring)) mesh.triangles.push_back({low, low + 1, high + 1});
      if (!is_pole(ring + 1)) mesh.triangles.push_back({low, high + 1, high});
    }
  }
  return mesh;
}

Mesh unit_capsule(int sides) {
  std::vector<ProfilePoint> profile;
  const int steps = sides / 4;
  const float step = quarter_turn / static_cast<float>(steps);
  for (int i = -steps; i <= 0; ++i) profile.push_back({0, -1, step * static_cast<float>(i)});
  for (int i = 0; i <= steps; ++i) profile.push_back({0, 1, step * static_cast<float>(i)});
  return revolve(profile, sides);
}

/// Each corner has three vertices, one for each face that meets there.
Mesh unit_box() {
  Mesh mesh;
  for (int corner = 0; corner < 8; ++corner) {
    const Eigen::Vector3f v(corner & 1 ? 1 : -1, corner & 2 ? 1 : -1, corner & 4 ? 1 : -1);
    for (int axis = 0; axis < 3; ++axis) {
      mesh.vertices.push_back(v);
      mesh.normals.emplace_back(v[axis] * Eigen::Vector3f::Unit(axis));
      mesh.uvs.emplace_back(0.5F + 0.5F * v[axis == 0 ? 1 : 0], 0.5F + 0.5F * v[axis == 2 ? 1 : 2]);
    }
  }
  const auto add_outwards = [&](int a, int b, int c) {
    const auto at = [&](int i) -> Eigen::Vector3f { return mesh.vertices[i] + mesh.normals[i]; };
    if ((at(b) - at(a)).cross(at(c) - at(a)).dot(at(a)) < 0) std::swap(b, c);
    mesh.triangles.push_back({a, b, c});
  };
  const auto add_quad = [&](int a, int b, int c, int d) {
    add_outwards(a, b, c);
    add_outwards(a, c, d);
  };
  for (int corner = 0; corner < 8; ++corner) {
    add_outwards(3 * corner, 3 * corner + 1, 3 * corner + 2);
    for (int axis = 0; axis < 3; ++axis) {
      const int u = (axis + 1) % 3;
      const int w = (axis + 2) % 3;
      const auto vertex = [&](int moved, int face) { return 3 * (corner | moved) + face; };
      if ((corner & (1 << u | 1 << w)) == 0) {
        add_quad(vertex(0, axis), vertex(1 << u, axis), vertex(1 << u | 1 << w, axis),
                 vertex(1 << w, axis));
      }
      if ((corner & 1 << axis) == 0) {
        add_quad(vertex(0, u), vertex(1 << axis, u), vertex(1 << axis, w), vertex(0, w));
      }
    }
  }
  return mesh;
}

}  // namespace

Mesh unit_mesh(Solid::Form form, int sides) {
  constexpr float up = quarter_turn;
  switch (form) {
    case Solid::Form::cylinder:
      return revolve({{0, -1, -up}, {1, -1, -up}, {1, -1, 0}, {1, 1, 0}, {1, 1, up}, {0, 1, up}},
                     sides);
    case Solid::Form::cone:
      return revolve({{0, -1, -up}, {1, -1, -up}, {1, -1, 0.35F}, {0, 1, 0.35F}}, sides);
    case Solid::Form::capsule:
      return unit_capsule(sides);
    default:
      return unit_box();
  }
}

}  // namespace armlab::gui
