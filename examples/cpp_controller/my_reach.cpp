// A controller of one's own for the reach task: IK, one quintic, and computed torque.
// Usage: my_reach [SEED]

#include <armlab/dynamics.h>
#include <armlab/episode.h>
#include <armlab/ik.h>
#include <armlab/motion.h>
#include <armlab/recording.h>

#include <algorithm>
#include <iostream>
#include <stdexcept>

namespace {

using armlab::Vector;

Vector goal_joints(const armlab::Briefing& briefing) {
  const armlab::Parameters& parameters = briefing.parameters;
  armlab::IkTarget target{.frame = briefing.robot->link_index(parameters.text("frame"))};
  if (parameters.has("rpy")) {
    target.pose = armlab::make_pose(parameters.vector("target", 3), parameters.vector("rpy", 3));
  } else {
    target.pose = armlab::make_pose(parameters.vector("target", 3));
    target.axes = {true, true, true, false, false, false};
  }
  const armlab::IkResult ik = armlab::solve_ik(*briefing.robot, {target}, briefing.q_start);
  if (!ik.solved()) throw std::runtime_error("the target is out of reach");
  return ik.q;
}

/// A quintic that takes as long as the slowest joint needs at 90% of its speed limit.
armlab::Trajectory plan(const armlab::Briefing& briefing) {
  const auto in_one_second =
      armlab::Trajectory::quintic(briefing.q_start, goal_joints(briefing), 1);
  const Vector peak = in_one_second.peak_speed();
  double seconds = 1;
  for (int i = 0; i < briefing.robot->dof(); ++i) {
    seconds = std::max(seconds, peak[i] / (0.9 * briefing.robot->joint(i).max_speed));
  }
  return in_one_second.slowed(seconds);
}

class MyReach : public armlab::Controller {
 public:
  explicit MyReach(const armlab::Briefing& briefing)
      : robot_(briefing.robot), plan_(plan(briefing)) {}

  void act(const armlab::Observation& now, armlab::Command& command) override {
    constexpr double omega = 150;  // rad/s; the error dies away critically damped.
    armlab::Setpoint& wanted = command.reference;
    plan_.at(now.time, wanted);
    const Vector qdd =
        wanted.qdd + 2 * omega * (wanted.qd - now.qd) + omega * omega * (wanted.q - now.q);
    command.torque = armlab::inverse_dynamics(*robot_, now.q, now.qd, qdd);
    for (int i = 0; i < robot_->dof(); ++i) {
      const armlab::Joint& joint = robot_->joint(i);
      const double direction = (wanted.qd[i] > 0) - (wanted.qd[i] < 0);
      command.torque[i] += joint.damping * wanted.qd[i] + joint.friction * direction;
    }
    command.finished = now.time >= plan_.duration();
    command.phase = command.finished ? "hold" : "move";
  }

 private:
  armlab::ModelPtr robot_;
  armlab::Trajectory plan_;
};

}  // namespace

int main(int argc, char** argv) {
  try {
    armlab::Episode episode(
        armlab::load_scene("reach", {.seed = argc > 1 ? std::stoull(argv[1]) : 0}));
    episode.set_controller("my_reach", [](const armlab::Briefing& briefing) {
      return std::make_unique<MyReach>(briefing);
    });
    const std::filesystem::path folder = armlab::new_run_folder("my_reach");
    const armlab::Result result = armlab::record_run(episode, folder);
    std::cout << result.reason << "\nError: " << 1000 * result.metrics.at("position_error_m")
              << " mm\nFor plots: armlab report " << folder.string() << '\n';
    return result.success ? 0 : 1;
  } catch (const std::exception& error) {
    std::cerr << "error: " << error.what() << '\n';
    return 2;
  }
}
