// armlab tune: PD gains from a robot's inertia, confirmed by simulated steps.

#include <fmt/format.h>

#include <algorithm>
#include <memory>
#include <nlohmann/json.hpp>
#include <optional>

#include "armlab/error.h"
#include "cli/commands/command.h"
#include "engine/control/tuning.h"
#include "engine/io/text.h"

namespace armlab::cli {
namespace {

constexpr double tune_time_step = 1e-3;
constexpr double tune_overshoot_percent = 0.5;

struct TuneFlags {
  std::string robot;
  std::string out;
  std::string settling_time = "0.5";
  std::string step = "45deg";
  RobotFlags robot_flags;
};

struct Tuning {
  double settling_time = 0;
  Gains gains;
  std::vector<StepTrial> trials;

  /// Long enough to see an overshoot that comes late.
  double trial_time() const { return 3 * settling_time; }
  bool meets(const StepResponse& response) const {
    return response.settling_time() <= settling_time &&
           response.overshoot_percent() <= tune_overshoot_percent;
  }
  bool meets(const StepTrial& trial) const { return meets(trial.alone) && meets(trial.together); }
  bool confirmed() const {
    return std::ranges::all_of(trials, [&](const StepTrial& trial) { return meets(trial); });
  }
};

Tuning tune_and_try(const ModelPtr& model, double settling_time, double step) {
  Tuning tuning{settling_time, tune_gains(*model, settling_time, tune_time_step)};
  try {
    tuning.trials = try_steps(model, tuning.gains, step, tuning.trial_time(), tune_time_step);
  } catch (const Diverged& blow_up) {
    const bool has_passive = std::ranges::any_of(
        model->joints(), [](const Joint& joint) { return joint.max_effort == 0 && !joint.mimic; });
    throw Error(fmt::format(
        "in a trial step, {}; {}", blow_up.what(),
        has_passive ? "its joints without a motor swing freely here, since only a scene closes "
                      "chains. Write its gains in the scene, and try them with `armlab gui`"
                    : "give a smaller --step or a longer --settling-time"));
  }
  return tuning;
}

std::optional<double> slower_time_that_works(const ModelPtr& model, double settling_time,
                                             double step) {
  constexpr double longest = 20;
  for (const double factor : {1.5, 2.0, 4.0, 8.0}) {
    const double time = factor * settling_time;
    if (time <= longest && tune_and_try(model, time, step).confirmed()) return time;
  }
  return {};
}

nlohmann::ordered_json step_response_json(const StepResponse& response) {
  return {{"rise_time_s", response.rise_time()},
          {"overshoot_percent", response.overshoot_percent()},
          {"settling_time_s", response.settling_time()},
          {"steady_error", response.error()}};
}

void print_tuning_json(const RobotModel& model, const Tuning& tuning) {
  nlohmann::ordered_json joints = nlohmann::ordered_json::array();
  for (const StepTrial& trial : tuning.trials) {
    joints.push_back({{"name", model.joint(trial.joint).name},
                      {"kp", tuning.gains.kp[trial.joint]},
                      {"kd", tuning.gains.kd[trial.joint]},
                      {"step", trial.alone.size()},
                      {"alone", step_response_json(trial.alone)},
                      {"together", step_response_json(trial.together)},
                      {"confirmed", tuning.meets(trial)}});
  }
  const nlohmann::ordered_json document{{"robot", model.name()},
                                        {"settling_time_s", tuning.settling_time},
                                        {"confirmed", tuning.confirmed()},
                                        {"joints", joints}};
  fmt::print("{}\n", document.dump(2, ' ', false, nlohmann::json::error_handler_t::replace));
}

void print_tuning_table(const RobotModel& model, const Tuning& tuning) {
  std::size_t width = 5;
  for (const Joint& joint : model.joints()) width = std::max(width, joint.name.size());
  const auto figures = [&](const StepResponse& response) {
    const bool settled = response.settling_time() < tuning.trial_time();
    return fmt::format("{:>8} {:>8.2f}%",
                       settled ? fmt::format("{:.3f} s", response.settling_time()) : "never",
                       response.overshoot_percent());
  };
  fmt::print("{:{}} {:>26}   {:^18}   {:^18}\n", "", width, "", "alone", "all together");
  fmt::print("{:{}} {:>9} {:>9} {:>6}   {:>18}   {:>18}\n", "joint", width, "kp", "kd", "step",
             "settles overshoot", "settles overshoot");
  for (const StepTrial& trial : tuning.trials) {
    fmt::print("{:{}} {:>9g} {:>9g} {:>6.2f}   {}   {}{}\n", model.joint(trial.joint).name, width,
               tuning.gains.kp[trial.joint], tuning.gains.kd[trial.joint], trial.alone.size(),
               figures(trial.alone), figures(trial.together), tuning.meets(trial) ? "" : "  MISS");
  }
}

void print_tuning_verdict(const ModelPtr& model, const Tuning& tuning, double step) {
  if (tuning.confirmed()) {
    fmt::print("Confirmed: every joint settles to 2% within {:g} s and overshoots by under {}%.\n",
               tuning.settling_time, tune_overshoot_percent);
    return;
  }
  fmt::print("Not confirmed: the motors cannot make this step in {:g} s. ", tuning.settling_time);
  if (const auto time = slower_time_that_works(model, tuning.settling_time, step)) {
    fmt::print("--settling-time {:g} works.\n", *time);
  } else {
    fmt::print("Try a smaller --step, and check the effort limits with `armlab inspect`.\n");
  }
}

int run_tune(const TuneFlags& flags, const Context& context) {
  const double settling_time = parse_number(flags.settling_time, "--settling-time");
  const double step = parse_number(flags.step, "--step");
  if (step == 0) throw Error("--step 0: give a step to try, such as 45deg");
  const ModelPtr model = load_robot(flags.robot, flags.robot_flags.load_options());
  print_warnings(model->warnings());

  const Tuning tuning = tune_and_try(model, settling_time, step);
  if (tuning.trials.empty()) {
    throw Error(fmt::format("{}: no joint has a motor, so there is nothing to tune", flags.robot));
  }
  if (!flags.out.empty()) save_gains(flags.out, *model, tuning.gains);
  if (context.json) {
    print_tuning_json(*model, tuning);
  } else {
    print_tuning_table(*model, tuning);
    print_tuning_verdict(model, tuning, step);
    if (!flags.out.empty()) fmt::print("Wrote {}; use it with --gains.\n", flags.out);
  }
  return tuning.confirmed() ? exit_success : exit_failed;
}

}  // namespace

Subcommand tune_command() {
  const auto flags = std::make_shared<TuneFlags>();
  Subcommand command{"tune",
                     "Work out PD gains for each joint, and confirm them with simulated steps",
                     {{"ROBOT", "A robot file, or a built-in robot's name", &flags->robot, true},
                      {"--out", "The gains file to write, as ros_control YAML", &flags->out},
                      {"--settling-time", "The 2% settling time in s (0.5)", &flags->settling_time},
                      {"--step", "The size of the trial steps, in rad or m (45deg)", &flags->step}},
                     [flags](const Context& context) { return run_tune(*flags, context); }};
  flags->robot_flags.add_to(command.flags);
  return command;
}

}  // namespace armlab::cli
