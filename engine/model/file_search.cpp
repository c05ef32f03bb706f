#include "engine/model/file_search.h"

#include <fmt/format.h>
#include <tinyxml2.h>

#include <algorithm>
#include <charconv>
#include <cstdlib>

#include "armlab/error.h"
#include "engine/io/text.h"

namespace armlab {
namespace {

using Path = std::filesystem::path;

bool is_file(const Path& path) {
  std::error_code failure;
  return std::filesystem::is_regular_file(path, failure);
}

/// The file's folder, then each one above it.
std::vector<Path> folders_above(const Path& file) {
  std::vector<Path> folders;
  Path folder = std::filesystem::absolute(file).lexically_normal();
  while (folder.has_relative_path()) folders.push_back(folder = folder.parent_path());
  return folders;
}

/// A downloaded package is often in a folder of another name, such as "arm_description-main".
bool declares_package(const Path& folder, const std::string& name) {
  const Path manifest = folder / "package.xml";
  tinyxml2::XMLDocument xml;
  if (!is_file(manifest) || xml.LoadFile(manifest.c_str()) != tinyxml2::XML_SUCCESS) return false;
  const tinyxml2::XMLElement* element =
      tinyxml2::XMLHandle(xml.RootElement()).FirstChildElement("name").ToElement();
  return element != nullptr && element->GetText() != nullptr && trim(element->GetText()) == name;
}

std::vector<std::string_view> path_variable(const char* name) {
  const char* value = std::getenv(name);
  return split_words(value == nullptr ? "" : value, ":");
}

std::string without_percent_codes(const std::string& url) {
  std::string plain;
  for (std::size_t i = 0; i < url.size(); ++i) {
    unsigned char code = 0;
    const char* digits = url.data() + i + 1;
    const bool coded = url[i] == '%' && i + 2 < url.size() &&
                       std::from_chars(digits, digits + 2, code, 16).ptr == digits + 2 && code != 0;
    plain += coded ? static_cast<char>(code) : url[i];
    if (coded) i += 2;
  }
  return plain;
}

std::vector<Path> resource_candidates(const std::string& package, const Path& rest,
                                      const Path& robot_file, const LoadOptions& options) {
  if (package.empty() && rest.is_absolute()) return {rest};
  std::vector<Path> candidates;
  if (!package.empty()) {
    for (const Path& folder : package_candidates(package, robot_file, options)) {
      candidates.push_back(folder / rest);
    }
    if (options.packages.contains(package)) return candidates;
  }
  // A package may have been renamed, and a relative path may start from the package's top.
  const std::vector<Path> above = folders_above(robot_file);
  for (std::size_t i = 0; i < std::min<std::size_t>(above.size(), 3); ++i) {
    candidates.push_back(above[i] / rest);
  }
  return candidates;
}

/// Files from Windows and macOS often name "Link1.STL" as "link1.stl".
std::optional<Path> in_other_letter_case(const Path& file) {
  const std::string wanted = lower_case(file.filename().string());
  std::vector<Path> matches;
  std::error_code failure;
  for (std::filesystem::directory_iterator entry(file.parent_path(), failure), end;
       !failure && entry != end; entry.increment(failure)) {
    if (lower_case(entry->path().filename().string()) == wanted) matches.push_back(entry->path());
  }
  if (matches.size() != 1 || !is_file(matches[0])) return std::nullopt;
  return matches[0];
}

}  // namespace

std::vector<Path> package_candidates(const std::string& name, const Path& robot_file,
                                     const LoadOptions& options) {
  if (const auto given = options.packages.find(name); given != options.packages.end()) {
    return {given->second};
  }
  std::vector<Path> candidates;
  const auto add = [&](const Path& folder) {
    if (std::count(candidates.begin(), candidates.end(), folder) == 0) candidates.push_back(folder);
  };
  for (const Path& folder : folders_above(robot_file)) {
    if (folder.filename() == name || declares_package(folder, name)) add(folder);
    add(folder / name);
  }
  for (const Path folder : path_variable("ROS_PACKAGE_PATH")) {
    add(folder.filename() == name ? folder : folder / name);
  }
  for (const Path prefix : path_variable("AMENT_PREFIX_PATH")) add(prefix / "share" / name);
  return candidates;
}

Path find_resource(std::string name, const Path& robot_file, const LoadOptions& options) {
  const std::string as_written = excerpt(name);
  std::replace(name.begin(), name.end(), '\\', '/');
  std::string package;
  if (name.starts_with("file://")) name.erase(0, name.find("//") + 2);
  if (name.starts_with("package://") || name.starts_with("model://")) {
    name.erase(0, name.find("//") + 2);
    package = name.substr(0, name.find('/'));
    name.erase(0, name.find_first_not_of('/', package.size()));
  }
  const std::vector<Path> candidates = resource_candidates(package, name, robot_file, options);
  for (const Path& candidate : candidates) {
    if (is_file(candidate)) return candidate;
  }
  for (const Path& candidate :
       resource_candidates(package, without_percent_codes(name), robot_file, options)) {
    if (const std::optional<Path> file = in_other_letter_case(candidate)) return *file;
  }
  std::vector<std::string> tried;
  tried.reserve(candidates.size());
  for (const Path& candidate : candidates) tried.push_back(candidate.lexically_normal().string());
  throw Error(fmt::format(
      "\"{}\" is not found{}; tried {}", as_written,
      package.empty() ? "" : fmt::format("; give its folder with --package {}=DIR", package),
      fmt::join(tried, ", ")));
}

}  // namespace armlab
