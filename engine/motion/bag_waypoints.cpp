// Joint waypoints from the messages of a ROS 1 bag.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <set>
#include <tuple>
#include <utility>

#include "armlab/error.h"
#include "engine/io/text.h"
#include "engine/motion/bag.h"
#include "engine/motion/waypoints.h"

namespace armlab {
namespace {

/// The messages of one topic that name the same joints. Arm and gripper often share a topic.
struct BagStream {
  Waypoints waypoints;
  bool commands = false;   ///< JointTrajectory, not JointState.
  std::int64_t start = 0;  ///< When its first message took effect.

  double seconds_to(std::int64_t time) {
    if (waypoints.points.empty()) start = time;
    return static_cast<double>(time - start) / 1e9;
  }
};

// As in ros_control, a new command replaces what is left of the one before.
void read_joint_trajectory(RosReader& reader, std::int64_t time, BagStream& stream) {
  std::vector<Waypoints::Point>& points = stream.waypoints.points;
  const double start = stream.seconds_to(time);
  while (!points.empty() && points.back().time > start) points.pop_back();
  for (std::uint32_t k = 0, count = reader.uint32(); k < count; ++k) {
    Waypoints::Point point{.q = reader.numbers(), .qd = reader.numbers(), .qdd = reader.numbers()};
    reader.numbers();  // Efforts.
    point.time = start + static_cast<double>(reader.duration()) / 1e9;
    if (k == 0 && !points.empty() && points.back().time == point.time) points.pop_back();
    points.push_back(std::move(point));
  }
}

// Measured speeds are noisy, so only the positions are kept.
void read_joint_state(RosReader& reader, std::int64_t time, BagStream& stream) {
  std::vector<Waypoints::Point>& points = stream.waypoints.points;
  Waypoints::Point point{.time = stream.seconds_to(time), .q = reader.numbers()};
  const bool repeats =
      !points.empty() && points.back().q == point.q && points.back().time == point.time;
  if (!point.q.empty() && !repeats) points.push_back(std::move(point));
}

/// A script that writes poses into a bag leaves them microseconds apart; no robot reports so fast.
bool is_list_of_poses(const BagStream& stream) {
  constexpr double least_period = 1e-4;
  const std::vector<Waypoints::Point>& points = stream.waypoints.points;
  return !stream.commands && points.back().time < least_period * static_cast<double>(points.size());
}

/// Larger is better: the most joints in common, then commands before measurements.
auto stream_rank(const BagStream& stream, const RobotModel& model) {
  const std::vector<std::string>& names = stream.waypoints.joints;
  const auto in_common = std::ranges::count_if(model.joints(), [&](const Joint& joint) {
    return std::ranges::find(names, joint.name) != names.end();
  });
  return std::tuple(in_common, stream.commands, stream.waypoints.points.size());
}

}  // namespace

Waypoints waypoints_from_bag(std::string_view bytes, const std::string& source,
                             const RobotModel& model) {
  std::map<std::pair<std::string, std::vector<std::string>>, BagStream> streams;
  std::set<std::string> types;
  read_bag(bytes, source, [&](const BagMessage& message) {
    types.insert(message.type);
    const bool commands = message.type == "trajectory_msgs/JointTrajectory";
    if (!commands && message.type != "sensor_msgs/JointState") return;

    // Both start with a header (number, stamp, frame) and the joints' names.
    RosReader reader(message.bytes, source);
    reader.uint32();
    const std::int64_t stamp = reader.time();
    reader.text();
    const std::vector<std::string> names = reader.texts();
    BagStream& stream = streams[{message.topic, names}];
    if (stream.waypoints.source.empty()) {
      stream = {{fmt::format("{}: topic {}", source, excerpt(message.topic)), names}, commands};
    }
    const std::int64_t time = stamp != 0 ? stamp : message.time;
    (commands ? read_joint_trajectory : read_joint_state)(reader, time, stream);
  });

  BagStream* best = nullptr;
  for (auto& [key, stream] : streams) {
    if (stream.waypoints.points.empty()) continue;
    if (best == nullptr || stream_rank(stream, model) > stream_rank(*best, model)) best = &stream;
  }
  if (best == nullptr) {
    throw Error(
        fmt::format("{}: no joint positions in this bag (its messages: {}); record a topic of type "
                    "trajectory_msgs/JointTrajectory or sensor_msgs/JointState",
                    source, types.empty() ? "none" : fmt::format("{}", fmt::join(types, ", "))));
  }
  best->waypoints.timed = !is_list_of_poses(*best);
  return std::move(best->waypoints);
}

}  // namespace armlab
