#pragma once

#include "armlab/control.h"
#include "engine/io/yaml.h"

namespace armlab {

/// Throws Error unless each joint has a finite kp, ki and kd, none of them negative.
void check_gains(const RobotModel& model, const Gains& gains);

/// What load_gains() makes of a document.
Gains gains_from_yaml(const Yaml& document, const RobotModel& model);

}  // namespace armlab
