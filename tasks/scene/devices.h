#pragma once

// Reads what a scene attaches to its bodies: the blocks `cups`, `closures` and `camera`.

#include "armlab/scene.h"
#include "engine/io/yaml.h"

namespace armlab {

/// Each needs the scene's robot and bodies to be read.
std::vector<SceneCup> read_cups(const Yaml& node, const Scene& scene);
std::vector<SceneClosure> read_closures(const Yaml& node, const Scene& scene);
std::optional<RayCamera> read_camera(const Yaml& node, const Scene& scene);

}  // namespace armlab
