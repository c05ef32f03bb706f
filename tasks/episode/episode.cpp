#include "armlab/episode.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <utility>

#include "armlab/error.h"
#include "engine/control/gains.h"
#include "tasks/episode/senses.h"
#include "tasks/episode/task.h"
#include "tasks/episode/trace_layout.h"

namespace armlab {
namespace {

/// Throws unless there is one finite value per joint.
void check_commanded(const RobotModel& robot, const Vector& values, const char* what) {
  if (values.size() != robot.dof()) {
    throw Error(fmt::format("its {} has {} values, but the robot has {} joints", what,
                            values.size(), robot.dof()));
  }
  if (std::isfinite(values.sum())) return;
  for (int i = 0; i < robot.dof(); ++i) {
    if (std::isfinite(values[i])) continue;
    throw Error(fmt::format("its {} for joint \"{}\" is {}", what, robot.joint(i).name,
                            std::isnan(values[i]) ? "NaN" : "infinite"));
  }
}

}  // namespace

struct Episode::State {
  using Clock = std::chrono::steady_clock;

  explicit State(Scene chosen)
      : scene(std::move(chosen)),
        world(build_world(scene)),
        briefing(make_briefing(scene)),
        judge(find_task(scene.task).make_judge(scene)),
        command{.torque = Vector::Zero(scene.robot.model->dof()),
                .reference = Setpoint::at_rest(scene.robot.q),
                .suction = std::vector<bool>(scene.cups.size())},
        applied_torque(command.torque),
        columns(state_columns(scene)),
        hides_bodies(std::ranges::any_of(scene.bodies, &SceneBody::hidden)) {
    read_world(*now);
    *before = *now;
    judge->observe({world, now->observation, now->observation}, false);
    before->error = now->error = judge->error();

    Result declared;
    judge->report(declared);
    for (std::size_t i = 1; i < declared.signals.size(); ++i) {
      columns.push_back(declared.signals[i].name);
    }
  }

  bool done() const { return !failure_cause.empty() || judge->over(); }

  void fail(std::string cause, std::string reason) {
    failure_cause = std::move(cause);
    failure_reason = std::move(reason);
    ended = Clock::now();
  }

  void blame_controller(const char* what) {
    fail("controller", fmt::format("The controller failed at {:.3f} s: {}", world.time(), what));
  }

  void read_world(Instant& instant) {
    observe_world(scene, world, instant.observation);
    if (command.take_picture)
      picture = std::make_shared<Picture>(take_picture(world, *scene.camera));
    command.take_picture = false;
    if (picture) instant.observation.picture = picture;
    if (hides_bodies) {
      sensed = instant.observation;
      hide_bodies(scene, sensed);
    }
    instant.body_joints.resize(scene.bodies.size() + 1);
    for (BodyId id = 1; id <= std::ssize(scene.bodies); ++id) {
      if (scene.body(id).q.size() > 0) instant.body_joints[id] = world.joint_positions(id);
    }
  }

  /// Fills in what the command leaves empty, and throws where it cannot be carried out.
  void complete_command() {
    const RobotModel& robot = *scene.robot.model;
    Setpoint& reference = command.reference;
    if (reference.q.size() == 0) reference.q = now->observation.q;
    if (reference.qd.size() == 0) reference.qd.setZero(robot.dof());
    if (scene.kinematic) command.torque.setZero(robot.dof());
    check_commanded(robot, command.torque, "torque");
    check_commanded(robot, reference.q, "reference");
    check_commanded(robot, reference.qd, "reference speed");
    if (command.suction.empty()) command.suction.resize(scene.cups.size());
    if (command.suction.size() != scene.cups.size()) {
      throw Error(fmt::format("its suction has {} values, but the robot has {} cups",
                              command.suction.size(), scene.cups.size()));
    }
    if (command.take_picture && !scene.camera) throw Error("the scene has no camera for a picture");
    if (!scene.kinematic) return;
    for (int i = 0; i < robot.dof(); ++i) {
      const Joint& joint = robot.joint(i);
      if (reference.q[i] >= joint.lower && reference.q[i] <= joint.upper) continue;
      throw Error(fmt::format("it sets joint \"{}\" to {:.4f}, outside its limits {} to {}",
                              joint.name, reference.q[i], joint.lower, joint.upper));
    }
  }

  void move_world() {
    // The speed of a kinematic jump is the judge's to fail; the world would call it divergence.
    if (scene.kinematic) world.reset_joints(robot_id, before->observation.q);
    world.set_joint_torques(robot_id, command.torque);
    for (int cup = 0; cup < std::ssize(scene.cups); ++cup)
      world.set_suction(cup, command.suction[cup]);
    world.step();
    if (!scene.kinematic) return;
    // The speed comes from the positions, so that a jump cannot pass for rest.
    kinematic_speed = (command.reference.q - before->observation.q) / scene.world.time_step;
    world.reset_joints(robot_id, command.reference.q, kinematic_speed);
  }

  void advance() {
    try {
      complete_command();
    } catch (const Error& error) {
      return blame_controller(error.what());
    }
    if (phases.empty() || phases.back().name != command.phase) {
      phases.push_back({command.phase, world.time()});
    }
    ++steps;
    std::swap(before, now);
    try {
      move_world();
    } catch (const Diverged& blow_up) {
      *now = *before;
      applied_torque = command.torque;
      return fail("diverged", blow_up.what());
    }
    applied_torque = world.applied_torques(robot_id);
    read_world(*now);
    judge->observe({world, before->observation, now->observation}, command.finished);
    now->error = judge->error();
    if (judge->over()) ended = Clock::now();
  }

  Clock::time_point started = Clock::now();
  Clock::time_point ended;
  Scene scene;
  World world;
  Briefing briefing;
  std::unique_ptr<Judge> judge;
  std::unique_ptr<Controller> controller;
  std::string controller_name;

  std::array<Instant, 2> instants;
  Instant* before = &instants.front();
  Instant* now = &instants.back();
  Command command;
  Vector applied_torque;
  Vector kinematic_speed;
  std::int64_t steps = 0;
  std::vector<Phase> phases;
  std::vector<std::string> columns;
  std::shared_ptr<const Picture> picture;
  bool hides_bodies;
  Observation sensed;  ///< What the controller gets, where that is less than the judge does.

  std::string failure_cause;  ///< Set where the run broke off before the judge ended it.
  std::string failure_reason;
  bool disturbed = false;
  bool retuned = false;
};

Episode::Episode(Scene scene) : state_(std::make_unique<State>(std::move(scene))) {}
Episode::Episode(Episode&&) noexcept = default;
Episode& Episode::operator=(Episode&&) noexcept = default;
Episode::~Episode() = default;

const Scene& Episode::scene() const { return state_->scene; }
const World& Episode::world() const { return state_->world; }
const Briefing& Episode::briefing() const { return state_->briefing; }
const Observation& Episode::observation() const {
  return state_->hides_bodies ? state_->sensed : state_->now->observation;
}
const Controller* Episode::controller() const { return state_->controller.get(); }
const Command& Episode::command() const { return state_->command; }
double Episode::error() const { return state_->judge->error(); }
bool Episode::done() const { return state_->done(); }
std::int64_t Episode::steps() const { return state_->steps; }
const std::vector<std::string>& Episode::trace_columns() const { return state_->columns; }

void Episode::set_controller(const std::string& name, const ControllerFactory& factory) {
  State& state = *state_;
  state.controller_name = name.empty() && !factory ? controller_names(state.scene.task)[0] : name;
  try {
    state.controller = factory ? factory(state.briefing) : make_controller(state.briefing, name);
    if (!state.controller) state.blame_controller("its factory made no controller");
  } catch (const Error& error) {
    // From a reference controller, this is about the user's input.
    if (!factory) throw;
    state.blame_controller(error.what());
  } catch (const std::exception& error) {
    state.blame_controller(error.what());
  }
}

void Episode::step() {
  State& state = *state_;
  if (!state.controller && !state.done()) set_controller();
  if (state.done()) return;
  try {
    state.controller->act(observation(), state.command);
  } catch (const std::exception& error) {
    return state.blame_controller(error.what());
  }
  state.advance();
}

void Episode::step(const Command& command) {
  if (done()) return;
  state_->command = command;
  state_->advance();
}

Result Episode::run() {
  while (!done()) step();
  return result();
}

void Episode::abort(const std::string& reason) {
  if (!done()) state_->fail("controller", reason);
}

Result Episode::result() const {
  const State& state = *state_;
  const auto wall_time = (done() ? state.ended : State::Clock::now()) - state.started;
  Result result{.task = state.scene.name,
                .controller = state.controller_name,
                .seed = state.scene.seed,
                .sim_time_s = static_cast<double>(state.steps) * state.scene.world.time_step,
                .wall_time_s = std::chrono::duration<double>(wall_time).count(),
                .steps = state.steps,
                .parameters = state.scene.parameters,
                .phases = state.phases,
                .warnings = state.scene.warnings,
                .disturbed = state.disturbed,
                .retuned = state.retuned};
  state.judge->report(result);
  if (!state.failure_cause.empty()) {
    result.success = false;
    result.cause = state.failure_cause;
    result.reason = state.failure_reason;
  }
  return result;
}

void Episode::trace_row(std::vector<double>& row) const {
  const State& state = *state_;
  const int phase = std::max(static_cast<int>(state.phases.size()) - 1, 0);
  fill_state_row(state.scene, *state.before, phase, state.command, state.applied_torque, row);
  const std::deque<double>& signals = state.judge->signal_values();
  row.insert(row.end(), signals.begin(), signals.end());
}

void Episode::disturb(BodyId body, int link, const Vector3& force, const Vector3& point) {
  state_->world.apply_force(body, link, force, point);
  state_->disturbed = true;
}

void Episode::take_over(std::unique_ptr<Controller> controller) {
  state_->controller = std::move(controller);
  state_->command.finished = false;
  // Where only the old controller had failed, the world is sound and the run can go on.
  if (state_->failure_cause == "controller") state_->failure_cause.clear();
  state_->disturbed = true;
}

void Episode::play_on() {
  if (!state_->failure_cause.empty()) return;
  state_->judge->play_on();
  state_->disturbed = true;
}

void Episode::retune(const Gains& gains) {
  check_gains(*state_->scene.robot.model, gains);
  state_->briefing.gains = gains;
  if (state_->controller) state_->controller->set_gains(gains);
  // Before the first step, the gains are simply the scene's.
  if (state_->steps == 0) {
    state_->scene.gains = gains;
  } else {
    state_->retuned = true;
  }
}

}  // namespace armlab
