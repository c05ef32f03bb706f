#include <fmt/format.h>

#include <algorithm>

#include "armlab/error.h"
#include "armlab/kinematics.h"
#include "tasks/episode/senses.h"
#include "tasks/episode/task.h"
#include "tasks/episode/tracking.h"
#include "tasks/planning/paths.h"
#include "tasks/reach/reach.h"
#include "tasks/scene/scene_values.h"

namespace armlab {
namespace {

class ReachJudge : public Judge {
 public:
  explicit ReachJudge(const Scene& reach) : Judge(reach) {
    const IkTarget target = reach_target(*reach.robot.model, reach.parameters);
    goal_ = {.body = robot_id,
             .link = target.frame,
             .pose = reach.robot.start.pose * target.pose,
             .oriented = reach.parameters.has("rpy")};
    if (!goal_.oriented) return;
    rotation_error_ = &at_end("rotation_error", "rad");
    angle_ = &signal("rotation_error", "rad", "rotation error");
  }

 private:
  double measure(const Step& step) override {
    const BodyState hand = step.world.link_state(robot_id, goal_.link);
    // A turn counts by the speed that it gives a point 10 cm from the frame.
    const double speed = hand.linear_velocity.norm() + 0.1 * hand.angular_velocity.norm();
    rest_.update(speed < RestTimer::max_speed, step.now.time);
    for (const Contact& contact : step.now.contacts) {
      if (contact.body_b == robot_id) continue;
      obstacle_contact_.measure(contact.normal_force, scene().body(contact.body_b).name);
    }
    if (goal_.oriented) {
      *angle_ = rotation_vector(goal_.pose.linear() * hand.pose.linear().transpose()).norm();
      rotation_error_->measure(*angle_);
    }
    const double distance = (hand.pose.translation() - goal_.pose.translation()).norm();
    position_error_.measure(distance);
    return distance;
  }

  bool settled() const override { return rest_.rested(); }
  std::vector<Goal> goals() const override { return {goal_}; }

  void add_metrics(std::map<std::string, double>& metrics) const override {
    metrics["position_error_m"] = error();
    if (goal_.oriented) metrics["rotation_error_rad"] = *angle_;
  }

  Goal goal_;
  RestTimer rest_;
  Gauge& obstacle_contact_ = throughout("obstacle_contact", "N");
  Gauge& position_error_ = at_end("position_error", "m");
  Gauge* rotation_error_ = nullptr;
  double* angle_ = nullptr;
};

/// Another arm has no LHAND, so unless the user names a frame, its first tool moves.
int choose_reaching_frame(Scene& scene) {
  const RobotModel& robot = *scene.robot.model;
  const Parameter& frame = scene.parameters.at("frame");
  const bool is_ours = !frame.overridden && frame.text() == "LHAND";
  if (is_ours && !has_link(robot, "LHAND") && !scene.tools.empty()) {
    scene.parameters.set("frame", robot.link(scene.tools.front()).name);
  }
  const int link = robot.link_index(scene.parameters.text("frame"));
  if (robot.chain(link).empty()) {
    throw Error(fmt::format("no joint moves the frame \"{}\"; set frame to a link further out",
                            robot.link(link).name));
  }
  return link;
}

void draw_reach_target(Scene& scene, int frame, Random& random) {
  constexpr double margin = 0.02;
  constexpr int most_draws = 10'000;
  const RobotModel& robot = *scene.robot.model;
  Clearance clearance(make_briefing(scene), margin);
  for (int draw = 0; draw < most_draws; ++draw) {
    const Vector q = random_joint_values(robot, frame, scene.robot.q, random);
    if (!clearance.is_clear(q)) continue;
    const Pose pose = forward_kinematics(robot, q, frame);
    const auto as_list = [](const Vector3& v) { return std::vector{v.x(), v.y(), v.z()}; };
    scene.parameters.set("target", as_list(pose.translation()));
    if (left_to_task(scene, "rpy")) {
      scene.parameters.set("rpy", as_list(rpy_from_rotation(pose.linear())));
    }
    return;
  }
  throw Error(fmt::format("{}: none of {} random poses is clear; give `target` a `random` range",
                          scene.name, most_draws));
}

void warn_if_out_of_reach(Scene& scene) {
  const RobotModel& robot = *scene.robot.model;
  const IkResult nearest = solve_ik(robot, {reach_target(robot, scene.parameters)}, scene.robot.q);
  if (nearest.solved() ||
      (nearest.position_error <= scene.parameters.number("pass.position_error") &&
       nearest.rotation_error <= scene.parameters.number("pass.rotation_error"))) {
    return;
  }
  scene.warnings.push_back(fmt::format(
      "the target seems out of reach: the nearest pose found misses by {:.3g} m and {:.3g} rad; "
      "set `target`, which is in the frame of the robot's root",
      nearest.position_error, nearest.rotation_error));
}

void arrange_reach(Scene& scene, Random& random) {
  const int frame = choose_reaching_frame(scene);
  std::erase(scene.tools, frame);
  scene.tools.insert(scene.tools.begin(), frame);
  scene.kinematic = scene.parameters.text("mode") == "kinematic";
  if (left_to_task(scene, "target")) {
    draw_reach_target(scene, frame, random);
  } else {
    warn_if_out_of_reach(scene);
  }
}

}  // namespace

IkTarget reach_target(const RobotModel& robot, const Parameters& parameters) {
  const bool oriented = parameters.has("rpy");
  const Vector3 rpy = oriented ? Vector3(parameters.vector("rpy", 3)) : Vector3::Zero();
  return {.frame = robot.link_index(parameters.text("frame")),
          .pose = make_pose(parameters.vector("target", 3), rpy),
          .axes = {true, true, true, oriented, oriented, oriented}};
}

Task reach_task() {
  return {.name = "reach",
          .make_judge = make_judge<ReachJudge>,
          .solutions = {{"ik", make_reacher}, {"hold", make_holder}},
          .arrange = arrange_reach};
}

}  // namespace armlab
