#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "armlab/world.h"

namespace armlab {

/// A pinhole camera. It looks along its +z; +x is to the right of the picture and +y is down.
struct RayCamera {
  int link = -1;                 ///< The robot's link that carries it; -1 for the world.
  Pose pose = Pose::Identity();  ///< In that link's frame, or in the world.
  int width = 160;
  int height = 120;
  double field_of_view = 0.8;  ///< From the picture's top to its bottom.
  double range = 10;           ///< It sees no deeper.
};

/// Colour and depth, row by row from the top left: a pixel's index is row * width + column.
struct Picture {
  double time = 0;
  int width = 0;
  int height = 0;
  double focal_length = 0;       ///< In pixels.
  Pose pose = Pose::Identity();  ///< Of the camera, in the world.
  std::vector<std::array<std::uint8_t, 3>> color;
  std::vector<float> depth;  ///< Along the camera's axis; infinite where nothing is in range.

  /// The point in the world at this depth behind a pixel. A pixel's centre has whole coordinates.
  Vector3 point(double column, double row, double at_depth) const;
};

/// Casts one ray per pixel at the collision shapes. The light is at the camera: a surface has its
/// own colour where it faces it, and 60% of that edge-on. The robot is body 0.
Picture take_picture(const World& world, const RayCamera& camera);

}  // namespace armlab
