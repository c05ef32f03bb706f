#include "engine/io/assets.h"

#include <dlfcn.h>
#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <vector>

#include "armlab/error.h"
#include "engine/io/text.h"

namespace armlab {
namespace {

/// The loader may have named the library by a relative path, so ask before the folder can change.
const std::filesystem::path library_folder = [] {
  static const char inside_the_library = 0;
  Dl_info library{};
  std::error_code failure;
  if (dladdr(&inside_the_library, &library) == 0) return std::filesystem::path();
  std::filesystem::path file = std::filesystem::canonical(library.dli_fname, failure);
  if (failure) file = std::filesystem::canonical("/proc/self/exe", failure);
  return file.parent_path();
}();

std::filesystem::path locate_assets() {
  std::error_code failure;
  if (const char* chosen = std::getenv("ARMLAB_ASSETS"); chosen != nullptr && *chosen != 0) {
    if (std::filesystem::is_directory(chosen, failure)) return std::filesystem::canonical(chosen);
    throw Error(fmt::format("ARMLAB_ASSETS is \"{}\", which is not a folder", chosen));
  }
  for (const char* place : {"assets", "../share/armlab", "../../share/armlab"}) {
    if (std::filesystem::is_directory(library_folder / place, failure)) {
      return std::filesystem::canonical(library_folder / place);
    }
  }
  throw Error(fmt::format(
      "armlab's assets are not beside its library in \"{}\"; set ARMLAB_ASSETS to their folder",
      library_folder.string()));
}

}  // namespace

const std::filesystem::path& assets_folder() {
  static const std::filesystem::path folder = locate_assets();
  return folder;
}

std::filesystem::path find_asset(const std::string& file_or_name, std::string_view folder,
                                 std::string_view what) {
  const std::filesystem::path given = file_or_name;
  std::error_code failure;
  if (std::filesystem::exists(given, failure) && !std::filesystem::is_directory(given, failure)) {
    return given;
  }
  std::vector<std::filesystem::path> assets;
  for (const auto& entry : std::filesystem::directory_iterator(assets_folder() / folder, failure)) {
    if (entry.is_regular_file()) assets.push_back(entry.path());
  }
  std::sort(assets.begin(), assets.end());
  std::vector<std::string> names;
  for (const std::filesystem::path& asset : assets) {
    if (asset.stem() == given) return asset;
    names.push_back(asset.stem().string());
  }
  // What looks like a path gets the message for a file, with the nearest one in its folder.
  if (given.has_extension() || given.has_parent_path()) read_bytes(given, what);
  throw Error(unknown_name(what, file_or_name, names));
}

}  // namespace armlab
