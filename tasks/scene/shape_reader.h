#pragma once

#include <string>
#include <vector>

#include "armlab/scene.h"
#include "tasks/scene/model_cache.h"
#include "tasks/scene/scene_layers.h"

namespace armlab {

/// box, sphere, …
const std::vector<std::string>& shape_keys();

/// The one link of a body that is written as a shape or as `shapes`, with its `mass` shared out.
Link read_shaped_link(const Yaml& node, const ScenePaths& paths, ModelCache& cache,
                      BodySource& source);

/// Solids of one density, with this mass in all.
Inertia uniform_inertia(const std::vector<Shape>& solids, double mass);

Color read_color(const Yaml& node);

}  // namespace armlab
