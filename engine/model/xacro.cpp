#include "engine/model/xacro.h"

#include <fmt/format.h>
#include <unistd.h>

#include <cstdlib>

#include "armlab/error.h"
#include "engine/io/assets.h"
#include "engine/io/process.h"
#include "engine/io/text.h"
#include "engine/model/file_search.h"

namespace armlab {
namespace {

/// xacrodoc stops at any package that it cannot find, even that of a visual mesh. Such a package
/// is said to be in this folder, and gets its package:// back afterwards.
constexpr std::string_view missing_packages = "/package-not-found/";

void replace_all(std::string& text, std::string_view from, std::string_view to) {
  for (std::size_t at = text.find(from); at != text.npos; at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
}

/// Looks for `mark` outside comments.
bool has_markup(std::string_view text, std::string_view mark) {
  for (std::size_t at = 0; at < text.size();) {
    const std::size_t comment = text.find("<!--", at);
    if (text.substr(at, comment - at).find(mark) != text.npos) return true;
    at = text.find("-->", comment);
  }
  return false;
}

std::filesystem::path find_expander(const std::filesystem::path& file) {
  if (const auto program = find_program("xacrodoc")) return *program;
  std::vector<std::filesystem::path> places = {assets_folder().parent_path() / ".venv/bin"};
  if (const char* home = std::getenv("HOME")) places.push_back(home + std::string("/.local/bin"));
  for (const std::filesystem::path& place : places) {
    if (access((place / "xacrodoc").c_str(), X_OK) == 0) return place / "xacrodoc";
  }
  if (const auto program = find_program("xacro")) return *program;
  throw Error(fmt::format(
      "{}: this is a xacro file, and neither xacrodoc nor xacro is on the PATH; install one with "
      "\"pipx install xacrodoc\" or \"pip install xacrodoc\" (ROS is not needed)",
      file.string()));
}

/// The expanders read plain UTF-8 only, so any other file is passed as a decoded copy.
class ReadableCopy {
 public:
  ReadableCopy(std::string text, const std::filesystem::path& file)
      : path_(std::filesystem::absolute(file)) {
    if (text.starts_with('<') && read_bytes(file, "robot") == text) return;
    std::string folder = std::filesystem::temp_directory_path() / "armlab-XXXXXX";
    if (mkdtemp(folder.data()) == nullptr) return;
    if (const std::size_t start = text.find("<?xml"); start != text.npos) {
      text.erase(start, text.find("?>", start) + 2 - start);
    }
    // Relative includes find their files through links to the original's neighbours.
    std::error_code failure;
    folder_ = folder;
    const std::filesystem::path inner = folder_ / path_.parent_path().filename();
    std::filesystem::create_directory(inner, failure);
    for (const auto& [from, to] : {std::pair(path_.parent_path(), inner),
                                   std::pair(path_.parent_path().parent_path(), folder_)}) {
      for (const auto& entry : std::filesystem::directory_iterator(from, failure)) {
        if (entry.path() == path_) continue;
        std::filesystem::create_symlink(entry.path(), to / entry.path().filename(), failure);
      }
    }
    path_ = inner / file.filename();
    write_atomically(path_, text);
  }
  ReadableCopy(const ReadableCopy&) = delete;
  ReadableCopy& operator=(const ReadableCopy&) = delete;

  ~ReadableCopy() {
    std::error_code ignored;
    if (!folder_.empty()) std::filesystem::remove_all(folder_, ignored);
  }

  const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
  std::filesystem::path folder_;
};

std::string package_folder(const std::string& name, const std::filesystem::path& file,
                           const LoadOptions& options) {
  for (const std::filesystem::path& folder : package_candidates(name, file, options)) {
    std::error_code failure;
    if (std::filesystem::is_directory(folder, failure)) return folder.string();
  }
  return std::string(missing_packages) + name;
}

/// The word that follows `mark`, or nothing.
std::string word_after(std::string_view text, std::string_view mark) {
  const std::size_t at = text.find(mark);
  if (at == text.npos) return "";
  const auto words = split_words(text.substr(at + mark.size(), 200), " \n\x1B/'\"");
  return words.empty() ? "" : std::string(words[0]);
}

std::string explain_failure(std::string output) {
  for (std::size_t at = output.find('\x1B'); at != output.npos; at = output.find('\x1B', at)) {
    output.erase(at, output.find('m', at) + 1 - at);  // A colour code.
  }
  if (const std::string package = word_after(output, missing_packages); !package.empty()) {
    return fmt::format("package \"{0}\" is not found; give its folder with --package {0}=DIR",
                       package);
  }
  if (output.find("ament_index_python") != output.npos) {
    return "this xacro needs ROS for $(find …); \"pip install xacrodoc\" does not";
  }
  std::string advice;
  if (output.find("Undefined substitution argument") != output.npos) {
    advice = "; give it with --xacro-arg name=value";
  }
  if (output.starts_with("Error: ")) output.erase(0, output.find(' '));
  output.resize(std::min<std::size_t>(output.size(), 600));
  return fmt::format("xacro: {}{}", fmt::join(split_words(output), " "), advice);
}

}  // namespace

bool is_xacro(std::string_view text, const std::filesystem::path& file) {
  if (has_markup(text, "<xacro:")) return true;
  return lower_case(file.extension().string()) == ".xacro" && has_markup(text, "$");
}

std::string expand_xacro(const std::string& text, const std::filesystem::path& file,
                         const LoadOptions& options) {
  const std::filesystem::path expander = find_expander(file);
  const bool takes_packages = expander.filename() == "xacrodoc";
  const ReadableCopy input(text, file);
  std::vector<std::string> command = {expander, input.path()};
  for (const auto& [name, value] : options.xacro_arguments) command.push_back(name + ":=" + value);
  std::map<std::string, std::filesystem::path> packages = options.packages;
  ProcessResult result;
  // Which packages it needs shows only as it expands; each one that it lacks is sought our way.
  for (bool again = true; again && packages.size() < options.packages.size() + 50;) {
    std::vector<std::string> words = command;
    for (const auto& [name, folder] : packages) {
      if (takes_packages) words.push_back("--pkg-path=" + name + ":=" + folder.string());
    }
    result = Process(words, limits::xacro_seconds).finish();
    const std::string lacked = word_after(result.err, "Package not found:");
    again = result.status != 0 && !lacked.empty() &&
            packages.emplace(lacked, package_folder(lacked, file, options)).second;
  }
  if (result.status != 0) {
    throw Error(fmt::format("{}: {}", file.string(), explain_failure(result.err)));
  }
  if (result.out.size() > limits::urdf_bytes) {
    throw Error(fmt::format("{}: it expands to more than the limit of {} MB", file.string(),
                            limits::urdf_bytes / limits::megabyte));
  }
  if (!has_markup(result.out, "<link")) {
    throw Error(fmt::format(
        "{}: it expands to no links, so it only defines macros or materials; load the file that "
        "includes it and calls them, often named *.urdf.xacro",
        file.string()));
  }
  replace_all(result.out, fmt::format("file://{}", missing_packages), "package://");
  replace_all(result.out, missing_packages, "package://");
  // xacrodoc makes relative mesh paths absolute, and the copy's folder will be gone.
  replace_all(result.out, input.path().parent_path().string() + "/",
              std::filesystem::absolute(file).parent_path().string() + "/");
  return result.out;
}

}  // namespace armlab
