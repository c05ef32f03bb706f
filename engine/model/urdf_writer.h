#pragma once

#include <filesystem>

#include "armlab/model.h"

namespace armlab {

/// Writes a URDF that loads as the same model. Meshes go beside it, into "<name>_meshes", as OBJ.
void save_urdf(const RobotModel& model, const std::filesystem::path& file);

}  // namespace armlab
