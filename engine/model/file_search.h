#pragma once

// Finds the files that a robot's file names, without ROS.

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "armlab/model.h"

namespace armlab {

/// The folders that may be the package `name`, the likeliest first. They need not exist.
std::vector<std::filesystem::path> package_candidates(const std::string& name,
                                                      const std::filesystem::path& robot_file,
                                                      const LoadOptions& options);

/// Resolves a package://, model://, file://, absolute or relative name, with either kind of slash.
/// Throws Error with the places that it tried.
std::filesystem::path find_resource(std::string name, const std::filesystem::path& robot_file,
                                    const LoadOptions& options);

}  // namespace armlab
