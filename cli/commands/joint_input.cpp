#include "cli/commands/joint_input.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <numeric>
#include <set>

#include "armlab/error.h"
#include "engine/io/assets.h"
#include "engine/io/text.h"

namespace armlab::cli {
namespace {

bool has_link_named(const RobotModel& model, const std::string& name) {
  return std::ranges::any_of(model.links(), [&](const Link& link) { return link.name == name; });
}

/// Zero where the key is absent; nothing where it depends on the scene's parameters.
std::optional<Vector3> constant_vector(const Yaml& frame, std::string_view key) {
  const std::optional<Yaml> list = frame.find(key);
  if (!list) return Vector3::Zero();
  const auto is_number = [](const Yaml& item) { return to_number(item.text()).has_value(); };
  if (!list->is_list() || !std::ranges::all_of(list->items(), is_number)) return std::nullopt;
  return Vector3(list->numbers(3).data());
}

ModelPtr with_frames_of(ModelPtr model, const Yaml& scene) {
  const std::optional<Yaml> robot = scene.find("robot");
  if (!robot || !robot->is_map() || !robot->find("frames")) return model;
  for (const auto& [name, frame] : Yaml::Entries(robot->at("frames").entries())) {
    if (!frame.is_map() || has_link_named(*model, name)) continue;
    const std::string link = frame.at("link").text();
    const std::optional<Vector3> position = constant_vector(frame, "position");
    const std::optional<Vector3> rpy = constant_vector(frame, "rpy");
    if (!has_link_named(*model, link) || !position || !rpy) continue;
    model = with_frame(*model, name, model->link_index(link), make_pose(*position, *rpy));
  }
  return model;
}

}  // namespace

ModelPtr load_robot_with_scene_frames(const std::string& file_or_name, const LoadOptions& options) {
  ModelPtr model = load_robot(file_or_name, options);
  std::set<std::filesystem::path> scenes;
  std::error_code no_scenes;
  for (const auto& entry :
       std::filesystem::recursive_directory_iterator(assets_folder() / "scenes", no_scenes)) {
    if (entry.path().extension() == ".yaml") scenes.insert(entry.path());
  }
  for (const auto& scene : scenes) model = with_frames_of(model, Yaml::load(scene, "scene"));
  return model;
}

Yaml load_state(const std::string& file) {
  Yaml state = Yaml::load(file, "state");
  // Other keys are passed over, but a slip such as "qdot" must not quietly read as zero speed.
  const std::vector<std::string> keys{"joints", "q", "qd", "qdd", "torque", "tau"};
  for (const auto& [key, value] : state.entries()) {
    const bool known = std::ranges::find(keys, key) != keys.end() || key == "qdd_from_torque";
    const bool suspect = lower_case(key).starts_with('q') || key.ends_with("dq") ||
                         (nearest_name(key, keys) && key.size() < 8);
    if (!known && suspect) value.fail(unknown_name("key", key, keys));
  }
  return state;
}

std::vector<int> state_joints(const RobotModel& model, const Yaml& state) {
  std::vector<int> joints;
  const std::optional<Yaml> names = state.find("joints");
  if (!names) {
    joints.resize(model.dof());
    std::iota(joints.begin(), joints.end(), 0);
    return joints;
  }
  for (const Yaml& item : names->items()) {
    const std::string& name = item.text();
    try {
      joints.push_back(model.joint_index(name));
    } catch (const Error& error) {
      item.fail(error.what());
    }
    if (std::ranges::count(joints, joints.back()) > 1) {
      item.fail(fmt::format("joint \"{}\" is listed twice; list it once", name));
    }
  }
  return joints;
}

void read_joint_values(const RobotModel& model, const std::vector<int>& joints,
                       const std::string& text, const std::string& flag, Vector& values) {
  if (text.find('=') == std::string::npos) {
    const std::vector<double> numbers = parse_numbers(text, flag);
    if (numbers.size() != joints.size()) {
      throw Error(
          fmt::format("{} has {} values; give one for each of the {} joints, or name=value pairs",
                      flag, numbers.size(), joints.size()));
    }
    for (std::size_t k = 0; k < joints.size(); ++k) values[joints[k]] = numbers[k];
  } else {
    for (const std::string_view pair : split_words(text, ",")) {
      const std::size_t equals = pair.find('=');
      if (equals == std::string_view::npos) {
        throw Error(
            fmt::format("{}: \"{}\" names no joint; write name=value", flag, excerpt(pair)));
      }
      values[model.joint_index(trim(pair.substr(0, equals)))] =
          parse_number(pair.substr(equals + 1), flag);
    }
  }
  require_moderate(values, flag);
}

void read_joint_values(const std::vector<int>& joints, const Yaml& list, Vector& values) {
  const std::vector<double> numbers = list.numbers(static_cast<int>(joints.size()));
  for (std::size_t k = 0; k < joints.size(); ++k) values[joints[k]] = numbers[k];
  require_moderate(values, list.where());
}

Vector3 parse_vector3(const std::string& text, const std::string& flag) {
  const std::vector<double> numbers = parse_numbers(text, flag);
  if (numbers.size() != 3) {
    throw Error(fmt::format("{} {}: give three numbers with commas between them, not {}", flag,
                            excerpt(text), numbers.size()));
  }
  Vector3 vector(numbers.data());
  require_moderate(vector, flag);
  return vector;
}

void require_moderate(const Vector& values, const std::string& where) {
  for (const double value : values) {
    if (std::abs(value) <= limits::magnitude) continue;
    throw Error(
        fmt::format("{}: {:g} is too large; keep within ±{:g}", where, value, limits::magnitude));
  }
}

}  // namespace armlab::cli
