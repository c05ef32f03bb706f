#include "tasks/episode/trace_layout.h"

#include "armlab/kinematics.h"

namespace armlab {

std::vector<std::string> state_columns(const Scene& scene) {
  const RobotModel& robot = *scene.robot.model;
  std::vector<std::string> columns{"t", "phase", "error"};
  const auto add_joints = [&](const std::string& prefix, const RobotModel& model) {
    for (const Joint& joint : model.joints()) columns.push_back(prefix + joint.name);
  };
  for (const char* prefix : {"q.", "qd.", "tau."}) add_joints(prefix, robot);
  for (BodyId id = 0; id <= std::ssize(scene.bodies); ++id) {
    if (scene.body(id).fixed) continue;
    for (const char* part : {".x", ".y", ".z", ".qw", ".qx", ".qy", ".qz"}) {
      columns.push_back(scene.body(id).name + part);
    }
  }
  for (const char* prefix : {"q_ref.", "qd_ref."}) add_joints(prefix, robot);
  columns.emplace_back("finished");
  for (const int tool : scene.tools) {
    for (const char* axis : {".x", ".y", ".z"}) {
      columns.push_back("tool." + robot.link(tool).name + axis);
    }
  }
  for (const SceneCup& cup : scene.cups) {
    for (const char* part : {".suction", ".sealed", ".force"})
      columns.push_back("cup." + cup.name + part);
  }
  for (const SceneBody& body : scene.bodies) add_joints(body.name + ".q.", *body.model);
  return columns;
}

void fill_state_row(const Scene& scene, const Instant& start, int phase, const Command& command,
                    const Vector& applied_torque, std::vector<double>& row) {
  const Observation& state = start.observation;
  const auto add = [&](const auto& values) {
    row.insert(row.end(), values.data(), values.data() + values.size());
  };
  row.assign({state.time, static_cast<double>(phase), start.error});
  add(state.q);
  add(state.qd);
  add(applied_torque);
  for (BodyId id = 0; id <= std::ssize(scene.bodies); ++id) {
    if (scene.body(id).fixed) continue;
    const Pose& pose = state.bodies[id].pose;
    const Eigen::Quaterniond turn(pose.linear());
    row.insert(row.end(),
               {pose(0, 3), pose(1, 3), pose(2, 3), turn.w(), turn.x(), turn.y(), turn.z()});
  }
  add(command.reference.q);
  add(command.reference.qd);
  row.push_back(command.finished ? 1 : 0);
  for (const int tool : scene.tools) {
    const Pose X_BT = forward_kinematics(*scene.robot.model, state.q, tool);
    add(Vector3(state.bodies[0].pose * X_BT.translation()));
  }
  for (std::size_t i = 0; i < state.cups.size(); ++i) {
    const bool suction = i < command.suction.size() && command.suction[i];
    const CupState& cup = state.cups[i];
    row.insert(row.end(), {suction ? 1.0 : 0.0, cup.sealed ? 1.0 : 0.0, cup.force.norm()});
  }
  for (const Vector& q : start.body_joints) add(q);
}

}  // namespace armlab
