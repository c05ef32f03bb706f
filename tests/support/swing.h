#pragma once

// A scene that runs in a few milliseconds: a pendulum, and a ball that drops beside it.

#include <string>

#include "tests/support/support.h"

namespace armlab::test {

inline constexpr const char* swing_urdf = R"(<robot name="swing">
  <link name="world"/>
  <link name="arm">
    <inertial>
      <origin xyz="0 0 -0.2"/><mass value="1"/>
      <inertia ixx="0.01" iyy="0.01" izz="0.01" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual><origin xyz="0 0 -0.2"/><geometry><box size="0.04 0.04 0.4"/></geometry></visual>
  </link>
  <joint name="hinge" type="revolute">
    <parent link="world"/><child link="arm"/><axis xyz="0 1 0"/>
    <limit lower="-2" upper="2" effort="20" velocity="10"/>
  </joint>
</robot>
)";

/// Writes the scene and its robot into the folder, and returns the scene's file.
inline std::string write_swing(const TempFolder& folder, const std::string& name = "swing",
                               const std::string& ball = "ball") {
  folder.write("swing.urdf", swing_urdf);
  return folder.write("swing.yaml", "name: " + name + R"(
parameters:
  time_limit: 0.1
  angle: {value: 0.5, unit: rad, random: [0.1, 1]}
  drop: {value: [0.5, 0], unit: m, random: [[0.4, 0.6], [-0.1, 0.1]]}
robot: {file: swing.urdf, position: [0, 0, 1], q: {hinge: $angle}}
bodies:
  floor: {box: [2, 2, 0.1], position: [0, 0, -0.05], fixed: true}
  )" + ball + R"(: {sphere: 0.05, mass: 0.1, position: [$drop.x, $drop.y, 0.06]}
)");
}

}  // namespace armlab::test
