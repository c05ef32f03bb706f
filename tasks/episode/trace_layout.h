#pragma once

// The columns of a trace, and the row that fills them.

#include <string>
#include <vector>

#include "armlab/controller.h"
#include "armlab/result.h"
#include "armlab/scene.h"

namespace armlab {

/// The world as it truly is at one instant.
struct Instant {
  Observation observation;
  std::vector<Vector> body_joints;  ///< By BodyId; empty for the robot and for rigid bodies.
  double error = 0;
};

/// All of the trace's columns up to the judge's signals.
std::vector<std::string> state_columns(const Scene& scene);

/// Fills those columns: the state at the start of a step, and what acted during it.
void fill_state_row(const Scene& scene, const Instant& start, int phase, const Command& command,
                    const Vector& applied_torque, std::vector<double>& row);

}  // namespace armlab
