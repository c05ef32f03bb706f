#pragma once

#include <string>

namespace armlab {

std::string armlab_version();
std::string bullet_version();

}  // namespace armlab
