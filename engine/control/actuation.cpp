#include "engine/control/actuation.h"

#include <fmt/format.h>

#include <cmath>

#include "armlab/error.h"

namespace armlab {

void clip_to_motors(const RobotModel& model, Vector& torque) {
  for (int i = 0; i < model.dof(); ++i) {
    const double limit = motor_limit(model.joint(i));
    torque[i] = std::clamp(torque[i], -limit, limit);
  }
}

void check_time_step(double time_step) {
  if (time_step > 0 && std::isfinite(time_step)) return;
  throw Error(fmt::format("the time step is {} s; give one above 0, such as 0.001", time_step));
}

void check_per_joint(const RobotModel& model, const Vector& values, const char* what) {
  if (values.size() == model.dof()) return;
  throw Error(fmt::format("{} has {} values, but robot \"{}\" has {} joints; give one per joint",
                          what, values.size(), model.name(), model.dof()));
}

}  // namespace armlab
