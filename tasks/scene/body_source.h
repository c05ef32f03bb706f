#pragma once

#include <string>
#include <vector>

#include "armlab/scene.h"

namespace armlab {

struct MeshFile {
  std::string file;
  Vector3 scale = Vector3::Ones();
  std::vector<Shape> visuals;
  std::vector<Shape> collisions;
};

/// How a scene file made a body, so that the body can be written to one again.
struct BodySource {
  LoadOptions load;
  ModelPtr as_loaded;                ///< The model of its file, before the scene changed it.
  std::vector<MeshFile> mesh_files;  ///< Where plain shapes' meshes came from.

  /// Empty for a body that code made.
  static const BodySource& of(const SceneBody& body) {
    static const BodySource none;
    return body.source ? *body.source : none;
  }
};

}  // namespace armlab
