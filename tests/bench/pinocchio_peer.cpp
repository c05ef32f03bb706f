// RNEA, CRBA and ABA in Pinocchio. compare.py builds this against the headers of its wheel.

#include <pinocchio/algorithm/aba.hpp>
#include <pinocchio/algorithm/crba.hpp>
#include <pinocchio/algorithm/rnea.hpp>
#include <pinocchio/parsers/urdf.hpp>

#include "tests/bench/timing.h"

int main(int argc, char** argv) {
  using armlab::bench::JointState;
  using armlab::bench::time_algorithm;
  using pinocchio::Convention;
  if (argc != 2) return 2;
  pinocchio::Model model;
  pinocchio::urdf::buildModel(argv[1], model);
  pinocchio::Data data(model);

  time_algorithm("rnea.pinocchio", model.nv, [&](const JointState& s) {
    return pinocchio::rnea(model, data, s.q, s.qd, s.qdd)[0];
  });
  for (const Convention convention : {Convention::LOCAL, Convention::WORLD}) {
    const std::string name = convention == Convention::LOCAL ? "pinocchio" : "pinocchio_world";
    time_algorithm("crba." + name, model.nv, [&](const JointState& s) {
      return pinocchio::crba(model, data, s.q, convention)(0, 2);
    });
    time_algorithm("aba." + name, model.nv, [&](const JointState& s) {
      return pinocchio::aba(model, data, s.q, s.qd, s.qdd, convention)[0];
    });
  }
}
