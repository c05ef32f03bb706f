// armlab calc: kinematics and dynamics at one state, to check homework against.

#include <fmt/format.h>

#include <Eigen/Cholesky>
#include <algorithm>
#include <memory>

#include "armlab/error.h"
#include "cli/commands/calc_sheet.h"
#include "cli/commands/command.h"
#include "cli/commands/joint_input.h"

namespace armlab::cli {
namespace {

struct CalcFlags {
  std::string robot;
  std::string frame;
  std::string state;
  std::string q, qd, qdd, torque;
  std::string gravity;
  int digits = 6;
  bool derivation = false;
  RobotFlags robot_flags;
};

/// The last of the links that are furthest from the root.
int outermost_link(const RobotModel& model) {
  int best = 0;
  std::vector<int> depth(model.links().size(), 0);
  for (int i = 1; i < std::ssize(depth); ++i) {
    depth[i] = depth[model.link(i).parent] + 1;
    if (depth[i] >= depth[best]) best = i;
  }
  return best;
}

/// The accelerations of the question's joints, while the others are held still.
Vector accelerations_under(const CalcQuestion& ask, const Vector& tau) {
  const RobotModel& model = *ask.model;
  Vector qdd = forward_dynamics(model, ask.q, ask.qd, tau, ask.gravity);
  if (std::ssize(ask.joints) == model.dof()) return qdd;
  qdd.setZero();
  const Vector spare = tau - inverse_dynamics(model, ask.q, ask.qd, qdd, ask.gravity);
  const Matrix M = mass_matrix(model, ask.q)(ask.joints, ask.joints);
  qdd(ask.joints) = Vector(M.llt().solve(Vector(spare(ask.joints))));
  return qdd;
}

/// Holds the joints that the state leaves out, and warns of what may be a mistake.
void review_joints(CalcQuestion& ask) {
  std::vector<std::string> held;
  for (int i = 0; i < ask.model->dof(); ++i) {
    const Joint& joint = ask.model->joint(i);
    if (std::ranges::count(ask.joints, i) == 0) {
      if (joint.mimic)
        ask.q[i] = joint.mimic->multiplier * ask.q[joint.mimic->joint] + joint.mimic->offset;
      ask.qd[i] = ask.qdd[i] = 0;
      held.push_back(fmt::format("{} at {:g}", joint.name, ask.q[i]));
    } else if (ask.q[i] < joint.lower || ask.q[i] > joint.upper) {
      print_warnings({fmt::format("joint \"{}\" is at {:g}, outside its limits of {:g} to {:g}",
                                  joint.name, ask.q[i], joint.lower, joint.upper)});
    }
  }
  if (held.empty()) return;
  print_warnings(
      {fmt::format("joints that the state leaves out are held: {}", fmt::join(held, ", "))});
}

CalcQuestion calc_question(const CalcFlags& flags) {
  CalcQuestion ask{.model =
                       load_robot_with_scene_frames(flags.robot, flags.robot_flags.load_options())};
  const RobotModel& model = *ask.model;
  print_warnings(model.warnings());
  ask.frame = flags.frame.empty() ? outermost_link(model) : model.link_index(flags.frame);
  if (!flags.gravity.empty()) ask.gravity = parse_vector3(flags.gravity, "--gravity");

  const Yaml state = flags.state.empty() ? Yaml::parse("{}", "state") : load_state(flags.state);
  if (!flags.state.empty() && flags.q.empty()) state.at("q");
  ask.joints = state_joints(model, state);
  const auto read = [&](const char* key, const std::string& text, Vector& values) {
    values = Vector::Zero(model.dof());
    if (state.find(key)) read_joint_values(ask.joints, state.at(key), values);
    if (!text.empty()) read_joint_values(model, ask.joints, text, fmt::format("--{}", key), values);
    return state.find(key) || !text.empty();
  };
  Vector tau;
  read("q", flags.q, ask.q);
  read("qd", flags.qd, ask.qd);
  const bool has_qdd = read("qdd", flags.qdd, ask.qdd);
  const bool has_torque = read(state.find("tau") ? "tau" : "torque", flags.torque, tau);
  review_joints(ask);
  if (has_torque) ask.qdd_from_torque = accelerations_under(ask, tau);
  if (has_torque && !has_qdd) ask.qdd = *ask.qdd_from_torque;
  return ask;
}

int run_calc(const CalcFlags& flags, const Context& context) {
  if (flags.digits < 1 || flags.digits > 15) {
    throw Error(fmt::format("--digits {}: choose from 1 to 15", flags.digits));
  }
  const CalcQuestion question = calc_question(flags);
  if (context.json) {
    print_calc_json(question);
  } else {
    print_calc_sheet(question, flags.digits, flags.derivation);
  }
  return exit_success;
}

}  // namespace

Subcommand calc_command() {
  const auto f = std::make_shared<CalcFlags>();
  std::vector<Flag> flags{
      {"robot", "A robot file, or a built-in robot's name", &f->robot, true},
      {"--frame", "The link whose pose and Jacobians to show (default: the outermost)", &f->frame},
      {"--state", "JSON or YAML with joints, q, and any of qd, qdd and torque", &f->state},
      {"--q", "Joint positions: all of them, or name=value pairs (default 0)", &f->q},
      {"--qd", "Joint speeds, likewise", &f->qd},
      {"--qdd", "Joint accelerations, likewise", &f->qdd},
      {"--torque", "Joint torques, likewise, for the forward dynamics", &f->torque},
      {"--gravity", "x,y,z in the root link's frame (default 0,0,-9.81)", &f->gravity},
      {"--derivation", "Show each link's inertia, its Jacobian and its part of M", &f->derivation},
      {"--digits", "Decimals to show (default 6)", &f->digits}};
  f->robot_flags.add_to(flags);
  return {"calc", "Show a robot's transforms, Jacobians, M, C, g and torque at a state", flags,
          [f](const Context& context) { return run_calc(*f, context); }};
}

}  // namespace armlab::cli
