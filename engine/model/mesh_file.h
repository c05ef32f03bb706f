#pragma once

#include <filesystem>
#include <vector>

#include "armlab/geometry.h"

namespace armlab {

enum class MeshUse {
  visual,     ///< One shape per material, with its colour and texture.
  collision,  ///< One shape per object in the file, so that each gets a convex hull of its own.
};

/// Reads STL, OBJ, COLLADA, PLY or glTF, with the file's units and `scale` applied. Throws Error.
std::vector<Shape> load_mesh(const std::filesystem::path& file, const Vector3& scale, MeshUse use);

/// A copy with every vertex moved by `transform`, which may stretch and mirror.
Mesh transformed(const Eigen::Affine3f& transform, Mesh mesh);

}  // namespace armlab
