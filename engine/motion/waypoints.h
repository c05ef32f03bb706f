#pragma once

// A trajectory file's content, before its joints are matched to a robot's.

#include <string>
#include <string_view>
#include <vector>

#include "armlab/motion.h"
#include "engine/io/csv.h"
#include "engine/io/yaml.h"

namespace armlab {

struct Waypoints {
  struct Point {
    double time = 0;
    std::vector<double> q;
    std::vector<double> qd;   ///< May be empty.
    std::vector<double> qdd;  ///< May be empty.
  };

  std::string source;
  std::vector<std::string> joints;  ///< Empty where the file names none.
  std::vector<Point> points;
  bool timed = true;  ///< False for a plain list of poses.
};

/// From the JointTrajectory or JointState topic that names the most of the model's joints.
Waypoints waypoints_from_bag(std::string_view bytes, const std::string& source,
                             const RobotModel& model);
Waypoints waypoints_from_csv(const Csv& table, const RobotModel& model);
Waypoints waypoints_from_yaml(const Yaml& document);

/// What load_trajectory() makes of them.
Trajectory to_trajectory(const Waypoints& waypoints, const RobotModel& model,
                         const Vector& q_start);

}  // namespace armlab
