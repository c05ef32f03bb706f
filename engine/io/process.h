#pragma once

#include <cstdio>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace armlab {

struct ProcessResult {
  int status = 0;  ///< The exit status, or 128 plus the signal that ended it.
  std::string out;
  std::string err;
};

/// An outside program, started without a shell. It is killed if it outlives this object.
class Process {
 public:
  /// `command[0]` is a path, or a name on the PATH. Throws Error if it cannot be started.
  /// The time limit holds for each wait: for write() to be taken, and for finish().
  /// It runs in `folder`, if one is given.
  Process(const std::vector<std::string>& command, double time_limit_s,
          const std::filesystem::path& folder = {});
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process();

  /// To its standard input. False once it has stopped reading; finish() then tells why.
  bool write(std::string_view bytes);

  /// Closes its input and waits for its end. Both throw Error past the time limit.
  ProcessResult finish();

 private:
  using File = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

  void stop();
  [[noreturn]] void give_up();

  std::string name_;
  double time_limit_s_;
  File out_;
  File err_;
  int input_ = -1;
  int id_ = -1;
};

/// Where a program is on the PATH.
std::optional<std::filesystem::path> find_program(const std::string& name);

}  // namespace armlab
