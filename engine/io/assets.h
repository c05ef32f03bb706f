#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace armlab {

/// The folder that holds robots/, scenes/ and gains/. It is found from the library's own place.
const std::filesystem::path& assets_folder();

/// The file itself if it exists, else the built-in asset of that name in assets/<folder>.
/// Throws Error with the nearest name. `what` is "robot", "scene" or "gains".
std::filesystem::path find_asset(const std::string& file_or_name, std::string_view folder,
                                 std::string_view what);

}  // namespace armlab
