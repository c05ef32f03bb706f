#include <nlohmann/json.hpp>
#include <stdexcept>

#include "armlab/episode.h"
#include "engine/io/assets.h"
#include "engine/io/text.h"
#include "tests/bench/ours/work.h"
#include "tests/bench/timing.h"

namespace armlab::bench {
namespace {

std::vector<double> as_list(const Vector& values) { return {values.begin(), values.end()}; }

/// A body of boxes, placed in the frame of the robot's base.
nlohmann::json body_for_peers(const SceneBody& body, const Pose& X_WR) {
  const Link& link = body.model->link(0);
  const Pose X_RB = X_WR.inverse() * body.start.pose;
  nlohmann::json out{{"mass", body.fixed ? 0 : link.inertia.mass},
                     {"inertia", as_list(link.inertia.about_com.diagonal())},
                     {"friction", link.friction},
                     {"position", as_list(X_RB.translation())},
                     {"xyzw", as_list(Eigen::Quaterniond(X_RB.linear()).coeffs())},
                     {"boxes", nlohmann::json::array()}};
  for (const Shape& shape : link.collisions) {
    if (shape.type != Shape::Type::box || !shape.pose.linear().isIdentity()) {
      throw std::runtime_error(body.name + ": the peers are only given unturned boxes");
    }
    out["boxes"].push_back(
        {{"half", as_list(shape.size / 2)}, {"position", as_list(shape.pose.translation())}});
  }
  return out;
}

nlohmann::json scene_for_peers(const Scene& scene) {
  nlohmann::json out{{"urdf", find_asset(scene.robot.file, "robots", "robot").string()},
                     {"robot_friction", scene.robot.model->links().back().friction},
                     {"time_step", scene.world.time_step}};
  for (const Joint& joint : scene.robot.model->joints()) out["joints"].push_back(joint.name);
  for (const SceneBody& body : scene.bodies) {
    // Only the robot's stand touches the floor, and PyBullet would spend time on those contacts.
    if (body.name == "floor" || body.model->link(0).collisions.empty()) continue;
    out["bodies"].push_back(body_for_peers(body, scene.robot.start.pose));
  }
  return out;
}

}  // namespace

void time_episode(const std::string& task, const std::string& motion_file) {
  const Scene scene = load_scene(task);
  nlohmann::json motion = scene_for_peers(scene);
  std::vector<Vector> torques;
  Episode episode(scene);
  while (!episode.done()) {
    episode.step();
    torques.push_back(episode.command().torque);
    motion["q"].push_back(as_list(episode.command().reference.q));
    motion["qd"].push_back(as_list(episode.command().reference.qd));
  }
  if (!episode.result().success) throw std::runtime_error(task + ": " + episode.result().reason);
  write_atomically(motion_file, motion.dump());

  print_figure("steps", static_cast<double>(torques.size()));
  print_figure("episode.seconds", least_cpu_seconds(5, [&] { Episode(scene).run(); }));
  // The same torques give the same run, without the controller and the judge.
  print_figure("physics.seconds", least_cpu_seconds(5, [&] {
                 World world = build_world(scene);
                 for (const Vector& torque : torques) {
                   world.set_joint_torques(0, torque);
                   world.step();
                 }
               }));
}

void time_resting_bodies() {
  for (const int count : {10, 100, 1000}) {
    World world;
    world.add_shape(Shape::plane(), 0);
    for (int i = 0; i < count; ++i) {
      const int row = i / 32;
      const int column = i % 32;
      world.add_shape(
          Shape::box(Vector3::Constant(0.1)), 0.1,
          {.name = "box" + std::to_string(i), .pose = make_pose({0.2 * row, 0.2 * column, 0.05})});
    }
    const auto run = [&](int steps) {
      for (int i = 0; i < steps; ++i) world.step();
    };
    run(100);
    const int steps = 20'000 / count;
    print_figure(std::to_string(count) + ".seconds",
                 least_cpu_seconds(5, [&] { run(steps); }) / steps);
  }
}

}  // namespace armlab::bench
