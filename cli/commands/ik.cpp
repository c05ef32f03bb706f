// armlab ik: joint values that bring frames to poses.

#include "armlab/ik.h"

#include <fmt/format.h>

#include <algorithm>
#include <memory>
#include <nlohmann/json.hpp>
#include <numeric>

#include "armlab/error.h"
#include "cli/commands/command.h"
#include "cli/commands/joint_input.h"
#include "engine/io/text.h"
#include "engine/math/angles.h"

namespace armlab::cli {
namespace {

struct IkFlags {
  std::string robot;
  std::vector<std::string> frames;
  std::vector<std::string> positions;
  std::vector<std::string> rpys;
  std::vector<std::string> axes;
  std::vector<std::string> held;
  std::string start;
  std::string state;
  std::string method = "robust";
  std::string tolerance;
  std::string seed = "0";
  IkOptions options;
  RobotFlags robot_flags;
};

std::array<bool, 6> parse_ik_axes(const std::string& text) {
  const std::vector<std::string> names{"x", "y", "z", "rx", "ry", "rz"};
  std::array<bool, 6> axes{};
  for (const std::string_view word : split_words(text, ", ")) {
    const auto name = std::ranges::find(names, word);
    if (name == names.end()) throw Error("--axes: " + unknown_name("axis", word, names));
    axes[name - names.begin()] = true;
  }
  if (axes == std::array<bool, 6>{}) throw Error("--axes is empty; choose from x,y,z,rx,ry,rz");
  return axes;
}

std::vector<IkTarget> ik_targets(const RobotModel& model, const IkFlags& flags) {
  for (const auto& [name, list] : {std::pair{"--position", &flags.positions},
                                   {"--rpy", &flags.rpys},
                                   {"--axes", &flags.axes}}) {
    if (list->empty() || list->size() == flags.frames.size()) continue;
    throw Error(fmt::format("{} {} for {} --frame; give one for each frame", list->size(), name,
                            flags.frames.size()));
  }
  std::vector<IkTarget> targets;
  for (std::size_t i = 0; i < flags.frames.size(); ++i) {
    const bool turns = !flags.rpys.empty() && flags.rpys[i] != "none";
    IkTarget target{
        .frame = model.link_index(flags.frames[i]),
        .pose = make_pose(parse_vector3(flags.positions[i], "--position"),
                          turns ? parse_vector3(flags.rpys[i], "--rpy") : Vector3::Zero()),
        .axes = {true, true, true, turns, turns, turns}};
    if (!flags.axes.empty()) target.axes = parse_ik_axes(flags.axes[i]);
    if (!turns && (target.axes[3] || target.axes[4] || target.axes[5])) {
      throw Error("--axes counts a rotation, so give that with --rpy");
    }
    targets.push_back(target);
  }
  return targets;
}

/// Zero, or the nearer limit, for the joints that the flags leave out.
Vector ik_start(const RobotModel& model, const IkFlags& flags) {
  Vector q(model.dof());
  for (int i = 0; i < model.dof(); ++i)
    q[i] = std::clamp(0.0, model.joint(i).lower, model.joint(i).upper);
  if (!flags.state.empty()) {
    const Yaml state = load_state(flags.state);
    read_joint_values(state_joints(model, state), state.at("q"), q);
  }
  std::vector<int> joints(model.dof());
  std::iota(joints.begin(), joints.end(), 0);
  if (!flags.start.empty()) read_joint_values(model, joints, flags.start, "--start", q);
  return q;
}

/// Adds the joints of --hold to `held`, and the values given with them to `q`.
void hold_joints(const RobotModel& model, const std::string& text, std::vector<int>& held,
                 Vector& q) {
  for (const std::string_view word : split_words(text, ",")) {
    const std::size_t equals = word.find('=');
    const int i = model.joint_index(trim(word.substr(0, equals)));
    if (equals != std::string_view::npos)
      read_joint_values(model, {}, std::string(word), "--hold", q);
    const Joint& joint = model.joint(i);
    if (q[i] < joint.lower || q[i] > joint.upper) {
      throw Error(fmt::format("--hold: {:g} is outside the limits of joint \"{}\", {:g} to {:g}",
                              q[i], joint.name, joint.lower, joint.upper));
    }
    if (joint.mimic && equals != std::string_view::npos) {
      throw Error(fmt::format("--hold: joint \"{}\" mimics \"{}\"; give the value to that one",
                              joint.name, model.joint(joint.mimic->joint).name));
    }
    held.push_back(i);
  }
}

IkOptions ik_options(const IkFlags& flags) {
  IkOptions options = flags.options;
  options.seed = parse_seed(flags.seed);
  if (!flags.tolerance.empty()) options.tolerance = parse_number(flags.tolerance, "--tolerance");
  if (flags.method == "pseudo-inverse" || flags.method == "pinv") {
    options.method = IkOptions::Method::pseudo_inverse;
  } else if (flags.method != "robust") {
    throw Error(unknown_name("method", flags.method, {"robust", "pseudo-inverse"}));
  }
  return options;
}

void print_ik_json(const RobotModel& model, const IkResult& result) {
  constexpr std::array statuses{"solved", "unreachable", "outside_limits"};
  std::vector<std::string> names;
  for (const Joint& joint : model.joints()) names.push_back(joint.name);
  const nlohmann::ordered_json document{
      {"format_version", 1},
      {"status", statuses.at(static_cast<std::size_t>(result.status))},
      {"joints", names},
      {"q", std::vector<double>(result.q.begin(), result.q.end())},
      {"position_error_m", result.position_error},
      {"rotation_error_rad", result.rotation_error},
      {"iterations", result.iterations}};
  fmt::print("{}\n", document.dump(2, ' ', false, nlohmann::json::error_handler_t::replace));
}

std::string_view ik_verdict(const IkResult& result, const IkOptions& options) {
  const bool robust = options.method == IkOptions::Method::robust;
  if (result.solved()) return "solved";
  if (result.status == IkResult::Status::outside_limits) {
    return robust ? "outside limits: only joints past their limits reach it; this is the nearest "
                    "pose within them"
                  : "outside limits: the pseudo-inverse knows none; --method robust keeps to them";
  }
  return robust ? "unreachable: this is the nearest pose found"
                : "unreachable by the pseudo-inverse from this start: this is the nearest pose it "
                  "passed";
}

void print_ik_table(const RobotModel& model, const IkResult& result, const IkOptions& options) {
  fmt::print("{}\nposition error {:.3g} m, rotation error {:.3g} rad, after {} iterations\n\n",
             ik_verdict(result, options), result.position_error, result.rotation_error,
             result.iterations);
  std::size_t width = 0;
  for (const Joint& joint : model.joints()) width = std::max(width, joint.name.size());
  for (int i = 0; i < model.dof(); ++i) {
    const Joint& joint = model.joint(i);
    const double q = result.q[i];
    std::string line = fmt::format("  {:<{}} {:11.7f} ", joint.name, width, q);
    line += joint.type == Joint::Type::revolute ? fmt::format("rad {:9.3f}°", q / degree) : "m";
    if (std::ranges::count(options.held_joints, i) > 0) line += "  held";
    if (q == joint.lower || q == joint.upper) line += "  at its limit";
    if (q < joint.lower || q > joint.upper)
      line += fmt::format("  outside {:g} to {:g}", joint.lower, joint.upper);
    fmt::print("{}\n", line);
  }
}

int run_ik(const IkFlags& flags, const Context& context) {
  const ModelPtr model =
      load_robot_with_scene_frames(flags.robot, flags.robot_flags.load_options());
  print_warnings(model->warnings());
  const std::vector<IkTarget> targets = ik_targets(*model, flags);
  IkOptions options = ik_options(flags);
  Vector start = ik_start(*model, flags);
  for (const std::string& text : flags.held) hold_joints(*model, text, options.held_joints, start);

  const IkResult result = solve_ik(*model, targets, start, options);
  if (context.json) {
    print_ik_json(*model, result);
  } else {
    print_ik_table(*model, result, options);
  }
  return result.solved() ? exit_success : exit_failed;
}

}  // namespace

Subcommand ik_command() {
  const auto f = std::make_shared<IkFlags>();
  std::vector<Flag> flags{
      {"robot", "A robot file, or a built-in robot's name", &f->robot, true},
      {"--frame", "The link to place; repeat it, with its target, for several at once", &f->frames,
       true},
      {"--position", "x,y,z in the root link's frame", &f->positions, true},
      {"--rpy", "roll,pitch,yaw; without it, or with \"none\", the frame turns freely", &f->rpys},
      {"--axes", "Which of the target's own axes count, from x,y,z,rx,ry,rz", &f->axes},
      {"--hold", "JOINT or JOINT=value: keep it still", &f->held},
      {"--start", "Joint values to start from: all of them, or name=value pairs", &f->start},
      {"--state", "A state file to start from", &f->state},
      {"--method", "robust (default), or the course's pseudo-inverse", &f->method},
      {"--tolerance", "In m and rad (default 1e-7)", &f->tolerance},
      {"--iterations", "The most steps from each start (default 100)", &f->options.max_iterations},
      {"--restarts", "The most random starts (default 100); 0 stays on the start's branch",
       &f->options.restarts},
      {"--seed", "Of the random starts (default 0)", &f->seed}};
  f->robot_flags.add_to(flags);
  return {"ik", "Find joint values that bring a frame to a pose", flags,
          [f](const Context& context) { return run_ik(*f, context); }};
}

}  // namespace armlab::cli
