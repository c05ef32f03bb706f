#pragma once

#include <optional>
#include <vector>

#include "armlab/dynamics.h"

namespace armlab::cli {

/// What `calc` is asked. The vectors have a value for every joint of the model.
struct CalcQuestion {
  ModelPtr model;
  int frame = 0;
  std::vector<int> joints;  ///< Those to show, in this order. The others are held still.
  Vector q;
  Vector qd;
  Vector qdd;
  std::optional<Vector> qdd_from_torque;
  Vector3 gravity = earth_gravity();
};

/// Every term, as one JSON document.
void print_calc_json(const CalcQuestion& question);

/// Labelled matrices. `derivation` adds each link's part of the mass matrix.
void print_calc_sheet(const CalcQuestion& question, int digits, bool derivation);

}  // namespace armlab::cli
