#pragma once

// What `calc` and `ik` read: frames by name, and values for joints.

#include <string>
#include <vector>

#include "armlab/model.h"
#include "engine/io/yaml.h"

namespace armlab::cli {

/// The robot, with the frames that the built-in scenes define on its links, such as LHAND.
ModelPtr load_robot_with_scene_frames(const std::string& file_or_name, const LoadOptions& options);

/// A state file. The JSON that `calc` and `ik` print is one too.
Yaml load_state(const std::string& file);

/// The joints that a state lists, in its order; all of the model's if it lists none.
std::vector<int> state_joints(const RobotModel& model, const Yaml& state);

/// Sets `values` from a flag: a number for each of `joints`, or "name=value,name=value".
void read_joint_values(const RobotModel& model, const std::vector<int>& joints,
                       const std::string& text, const std::string& flag, Vector& values);

/// The same from a state's list of numbers.
void read_joint_values(const std::vector<int>& joints, const Yaml& list, Vector& values);

Vector3 parse_vector3(const std::string& text, const std::string& flag);

/// Throws Error for a number so large that results would overflow.
void require_moderate(const Vector& values, const std::string& where);

}  // namespace armlab::cli
