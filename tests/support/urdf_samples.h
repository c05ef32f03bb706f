#pragma once

// Small robots and meshes, written inline by the tests that load them.

#include <fmt/format.h>

#include <array>
#include <string>
#include <vector>

#include "armlab/model.h"
#include "tests/support/support.h"

namespace armlab::test {

inline std::string urdf_inertial(double mass, double ixx, double iyy, double izz,
                                 const std::string& xyz = "0 0 0") {
  return fmt::format(R"(<inertial><origin xyz="{}"/><mass value="{}"/>)"
                     R"(<inertia ixx="{}" iyy="{}" izz="{}" ixy="0" ixz="0" iyz="0"/></inertial>)",
                     xyz, mass, ixx, iyy, izz);
}

inline std::string urdf_collision(const std::string& shape) {
  return "<collision><geometry>" + shape + "</geometry></collision>";
}

inline std::string urdf_link(const std::string& name,
                             const std::string& content = urdf_inertial(1, 0.01, 0.01, 0.01)) {
  return fmt::format("<link name=\"{}\">{}</link>\n", name, content);
}

/// The joint is named "to_<child>".
inline std::string urdf_joint(const std::string& parent, const std::string& child,
                              const std::string& type = "continuous",
                              const std::string& content = "") {
  return fmt::format(
      "<joint name=\"to_{1}\" type=\"{2}\"><parent link=\"{0}\"/><child "
      "link=\"{1}\"/>{3}</joint>\n",
      parent, child, type, content);
}

/// The content starts on line 2.
inline std::string urdf_robot(const std::string& content) {
  return "<robot name=\"sample\">\n" + content + "</robot>\n";
}

inline ModelPtr load_sample(const std::string& content, const LoadOptions& options = {}) {
  const TempFolder folder;
  return load_robot(folder.write("arm.urdf", urdf_robot(content)), options);
}

using SampleTriangles = std::vector<std::array<Vector3, 3>>;

/// The corner of a box at the origin: a tetrahedron with these edges along the axes.
inline SampleTriangles tetrahedron(const Vector3& size, const Vector3& at = Vector3::Zero()) {
  const Vector3 x = at + size.x() * Vector3::UnitX();
  const Vector3 y = at + size.y() * Vector3::UnitY();
  const Vector3 z = at + size.z() * Vector3::UnitZ();
  return {{at, y, x}, {at, x, z}, {at, z, y}, {x, y, z}};
}

inline std::string ascii_stl(const SampleTriangles& triangles) {
  std::string text = "solid part\n";
  for (const auto& triangle : triangles) {
    text += "facet normal 0 0 0\nouter loop\n";
    for (const Vector3& p : triangle) text += fmt::format("vertex {} {} {}\n", p[0], p[1], p[2]);
    text += "endloop\nendfacet\n";
  }
  return text + "endsolid part\n";
}

}  // namespace armlab::test
