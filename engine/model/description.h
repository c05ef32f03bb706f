#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "armlab/model.h"
#include "engine/io/yaml.h"

namespace armlab {

/// A robot as a reader found it, before its masses are checked and it becomes a RobotModel.
struct RobotDescription {
  /// What a message needs to know of a link.
  struct Source {
    std::string where;  ///< `arm.urdf:41: link "forearm"`.
    bool states_mass = true;
  };

  std::string name;
  std::vector<Link> links;
  std::vector<Source> sources;  ///< One per link.
  std::vector<Joint> joints;
  std::vector<std::string> warnings;
};

/// `text` is decoded already. Meshes are sought from `file`; messages name it, or else `source`.
RobotDescription read_urdf(std::string_view text, const std::filesystem::path& file,
                           const LoadOptions& options, const std::string& source = "");

RobotDescription read_dh_table(const Yaml& table);

/// Refuses or repairs impossible inertias, and estimates those without which nothing can be
/// simulated. Each change adds a warning.
void settle_inertias(RobotDescription& robot, bool repair);

/// Scales the robot, settles its inertias and freezes it.
ModelPtr build_model(RobotDescription robot, const LoadOptions& options);

/// In rising order.
Vector3 principal_moments(const Matrix3& inertia);

/// Of a uniform solid. An open mesh counts as its bounding box.
double solid_volume(const Shape& shape);

}  // namespace armlab
