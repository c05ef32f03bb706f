#include "tests/support/support.h"

#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstdlib>
#include <fstream>
#include <sstream>

namespace armlab::test {
namespace fs = std::filesystem;

namespace {

fs::path build_folder() { return fs::read_symlink("/proc/self/exe").parent_path(); }

std::string contents(const fs::path& file) {
  std::ostringstream text;
  text << std::ifstream(file).rdbuf();
  return text.str();
}

}  // namespace

fs::path source_folder() { return fs::canonical(build_folder() / "assets").parent_path(); }

fs::path program_path() { return build_folder() / "armlab"; }

bool has_course_data() {
  const char* folder = std::getenv("ARMLAB_COURSE_DATA");
  return folder != nullptr && *folder != '\0';
}

fs::path course_file(const std::string& relative) {
  return fs::absolute(std::getenv("ARMLAB_COURSE_DATA")) / relative;
}

TempFolder::TempFolder() {
  std::string name = fs::temp_directory_path() / "armlab-test-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot create " + name);
  path_ = name;
}

TempFolder::~TempFolder() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

std::string TempFolder::write(const std::string& name, const std::string& content) const {
  const fs::path file = path_ / name;
  fs::create_directories(file.parent_path());
  std::ofstream(file, std::ios::binary) << content;
  return file;
}

ProgramRun run_armlab(const std::vector<std::string>& arguments, const fs::path& folder) {
  const TempFolder scratch;
  const fs::path out = scratch.path() / "stdout";
  const fs::path err = scratch.path() / "stderr";
  const fs::path where = folder.empty() ? scratch.path() : folder;
  std::vector<std::string> words{program_path()};
  words.insert(words.end(), arguments.begin(), arguments.end());
  std::vector<char*> argv;
  for (std::string& word : words) argv.push_back(word.data());
  argv.push_back(nullptr);

  const pid_t child = fork();
  if (child == 0) {
    dup2(creat(out.c_str(), 0600), STDOUT_FILENO);
    dup2(creat(err.c_str(), 0600), STDERR_FILENO);
    if (chdir(where.c_str()) == 0) execv(argv[0], argv.data());
    _exit(127);
  }
  int status = 0;
  waitpid(child, &status, 0);
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), contents(out),
          contents(err)};
}

}  // namespace armlab::test
