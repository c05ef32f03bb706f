#pragma once

#include "armlab/model.h"
#include "engine/io/yaml.h"

namespace armlab {

/// The model with a scene entry's frames, mass, friction, restitution, links and joints applied.
/// With `skip_unknown`, what names a link or joint that the model lacks is left out.
ModelPtr changed_model(const RobotModel& model, const Yaml& node, bool skip_unknown);

/// Sets a link's friction, restitution and inertia where the map gives them.
void change_link(const Yaml& node, Link& link);

/// The model with no effort limit on any joint that has a motor.
ModelPtr without_effort_limits(const RobotModel& model);

}  // namespace armlab
