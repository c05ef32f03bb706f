// load_trajectory(), and the waypoints of CSV and YAML files.

#include <fmt/format.h>

#include <algorithm>

#include "armlab/error.h"
#include "engine/io/text.h"
#include "engine/motion/waypoints.h"

namespace armlab {
namespace {

constexpr int trajectory_format_version = 1;

/// Seconds, or the pair that `rostopic echo` and `ros2 topic echo` print.
double yaml_seconds(const Yaml& node) {
  if (!node.is_map()) return node.number();
  node.allow_keys({"secs", "nsecs", "sec", "nanosec"});
  double seconds = 0;
  for (const auto& [key, value] : node.entries()) {
    seconds += value.number() / (key.starts_with('n') ? 1e9 : 1);
  }
  return seconds;
}

Waypoints::Point yaml_point(const Yaml& node) {
  node.allow_keys({"time_from_start", "positions", "velocities", "accelerations", "effort"});
  Waypoints::Point point{.q = node.at("positions").numbers()};
  if (const auto time = node.find("time_from_start")) point.time = yaml_seconds(*time);
  if (const auto speeds = node.find("velocities")) point.qd = speeds->numbers();
  if (const auto accelerations = node.find("accelerations")) point.qdd = accelerations->numbers();
  return point;
}

std::optional<int> csv_time_column(const Csv& table) {
  for (const char* name : {"t", "time", "time_from_start"}) {
    if (const auto column = table.find_column(name)) return column;
  }
  return {};
}

/// One value per joint, or none where a joint that has a position lacks this column.
std::vector<double> csv_values(const Csv& table, int row, const std::vector<int>& columns,
                               const std::vector<int>& positions) {
  std::vector<double> values;
  for (std::size_t k = 0; k < columns.size(); ++k) {
    if (positions[k] >= 0 && columns[k] < 0) return {};
    values.push_back(positions[k] < 0 ? 0 : table.number(row, columns[k]));
  }
  return values;
}

[[noreturn]] void refuse_ros2_bag(const std::filesystem::path& folder) {
  throw Error(fmt::format(
      "{0}: this is a ROS 2 bag, and armlab reads ROS 1 bags. Convert it with `pip install "
      "rosbags`, then `rosbags-convert --src {0} --dst trajectory.bag`",
      folder.string()));
}

Waypoints read_waypoints(const std::filesystem::path& file, const RobotModel& model) {
  std::error_code ignored;
  if (std::filesystem::exists(file / "metadata.yaml", ignored)) refuse_ros2_bag(file);
  const std::string source = file.string();
  const std::string bytes = read_bytes(file, "trajectory");
  if (bytes.starts_with("SQLite format 3") || bytes.starts_with("\x89MCAP") ||
      bytes.starts_with("rosbag2_bagfile_information")) {
    refuse_ros2_bag(std::filesystem::absolute(file).parent_path());
  }
  const std::string extension = lower_case(file.extension().string());
  if (extension == ".bag" || bytes.starts_with("#ROSBAG")) {
    return waypoints_from_bag(bytes, source, model);
  }
  if (extension == ".csv" || extension == ".tsv") {
    return waypoints_from_csv(Csv::parse(bytes, source), model);
  }
  if (extension == ".yaml" || extension == ".yml" || extension == ".json") {
    return waypoints_from_yaml(Yaml::load(file, "trajectory"));
  }
  throw Error(fmt::format("{}: a trajectory is a .bag, .csv or .yaml file", source));
}

}  // namespace

Waypoints waypoints_from_csv(const Csv& table, const RobotModel& model) {
  const std::optional<int> time = csv_time_column(table);
  Waypoints waypoints{.source = table.source(), .timed = time.has_value()};
  // A trace names its positions "q.<joint>", among many other columns.
  const bool prefixed = std::ranges::any_of(
      table.columns(), [](const std::string& name) { return name.starts_with("q."); });
  std::vector<int> positions;
  std::vector<int> speeds;
  std::vector<int> accelerations;
  for (int column = 0; column < std::ssize(table.columns()); ++column) {
    const std::string& name = table.columns()[column];
    const bool other = name.empty() || name.starts_with("qd.") || name.starts_with("qdd.");
    if (column == time || other || (prefixed && !name.starts_with("q."))) continue;
    const std::string& joint = waypoints.joints.emplace_back(name.substr(prefixed ? 2 : 0));
    // A column that is no joint's may hold text. It is matched by name later, but never read.
    const bool known = std::ranges::count(model.joints(), joint, &Joint::name) > 0;
    positions.push_back(known ? column : -1);
    speeds.push_back(table.find_column("qd." + joint).value_or(-1));
    accelerations.push_back(table.find_column("qdd." + joint).value_or(-1));
  }
  if (positions.empty()) {
    throw Error(
        fmt::format("{}: no column of positions; name one after each joint", table.source()));
  }
  for (int row = 0; row < table.rows(); ++row) {
    waypoints.points.push_back({time ? table.number(row, *time) : 0,
                                csv_values(table, row, positions, positions),
                                csv_values(table, row, speeds, positions),
                                csv_values(table, row, accelerations, positions)});
  }
  // A log's clock counts from 1970, not from the start of the motion.
  const double epoch = table.rows() > 0 ? waypoints.points[0].time : 0;
  for (Waypoints::Point& point : waypoints.points) point.time -= epoch > 1e8 ? epoch : 0;
  return waypoints;
}

Waypoints waypoints_from_yaml(const Yaml& document) {
  if (!document.is_map()) document.fail("a trajectory has the keys joint_names and points");
  document.allow_keys({"format_version", "header", "joint_names", "points"});
  const auto version = document.find("format_version");
  if (version && version->integer() != trajectory_format_version) {
    version->fail(fmt::format("this armlab reads trajectories of version {}; update it",
                              trajectory_format_version));
  }
  Waypoints waypoints{.source = document.source()};
  if (const auto names = document.find("joint_names")) {
    for (const Yaml& name : names->items()) waypoints.joints.push_back(name.text());
  }
  const Yaml points = document.at("points");
  for (const Yaml& node : points.items()) {
    const bool timed = node.find("time_from_start").has_value();
    if (waypoints.points.empty()) waypoints.timed = timed;
    if (timed != waypoints.timed) node.fail("give time_from_start for every point, or for none");
    waypoints.points.push_back(yaml_point(node));
  }
  return waypoints;
}

Trajectory load_trajectory(const std::filesystem::path& file, const RobotModel& model,
                           const Vector& q_start) {
  return to_trajectory(read_waypoints(file, model), model, q_start);
}

}  // namespace armlab
