#pragma once

#include <memory>

#include "armlab/controller.h"

namespace armlab {

std::unique_ptr<Controller> make_docker(const Briefing& briefing, const ControllerParts& parts);

}  // namespace armlab
