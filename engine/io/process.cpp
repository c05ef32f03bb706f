#include "engine/io/process.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <chrono>
#include <csignal>
#include <cstdlib>
#include <thread>
#include <utility>

#include "armlab/error.h"
#include "engine/io/text.h"

namespace armlab {
namespace {

std::string captured_text(std::FILE* file) {
  std::rewind(file);
  std::string text;
  std::array<char, 1 << 14> block;
  while (const std::size_t count = std::fread(block.data(), 1, block.size(), file)) {
    if (text.size() > limits::file_bytes) break;
    text.append(block.data(), count);
  }
  return text;
}

}  // namespace

// Output goes to files, so the program never waits for us to read. Input is a socket, because
// writing to a pipe that nobody reads raises SIGPIPE.
Process::Process(const std::vector<std::string>& command, double time_limit_s,
                 const std::filesystem::path& folder)
    : name_(command.at(0)),
      time_limit_s_(time_limit_s),
      out_(std::tmpfile(), &std::fclose),
      err_(std::tmpfile(), &std::fclose) {
  const auto refusal = [&](int code) {
    return Error(fmt::format("cannot start \"{}\": {}", name_,
                             code == ENOENT ? "it is not installed, or not on the PATH"
                                            : std::generic_category().message(code)));
  };
  std::array<int, 2> ends{};
  if (!out_ || !err_ || socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) {
    throw refusal(errno);
  }
  std::vector<std::string> words = command;
  std::vector<char*> arguments;
  arguments.reserve(words.size() + 1);
  for (std::string& word : words) arguments.push_back(word.data());
  arguments.push_back(nullptr);

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, ends[0], STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, fileno(out_.get()), STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, fileno(err_.get()), STDERR_FILENO);
  if (!folder.empty()) posix_spawn_file_actions_addchdir_np(&actions, folder.c_str());
  const int code = posix_spawnp(&id_, arguments[0], &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  close(ends[0]);
  if (code != 0) {
    close(ends[1]);
    throw refusal(code);
  }
  input_ = ends[1];
}

Process::~Process() { stop(); }

void Process::stop() {
  if (input_ >= 0) close(std::exchange(input_, -1));
  if (id_ <= 0) return;
  kill(id_, SIGKILL);
  waitpid(std::exchange(id_, -1), nullptr, 0);
}

void Process::give_up() {
  stop();
  throw Error(fmt::format("\"{}\" was stopped at the limit of {} s", name_, time_limit_s_));
}

bool Process::write(std::string_view bytes) {
  while (!bytes.empty()) {
    if (input_ < 0) return false;
    pollfd room{.fd = input_, .events = POLLOUT};
    if (poll(&room, 1, static_cast<int>(time_limit_s_ * 1000)) == 0) give_up();
    const ssize_t sent = send(input_, bytes.data(), bytes.size(), MSG_NOSIGNAL | MSG_DONTWAIT);
    if (sent < 0 && errno != EINTR && errno != EAGAIN) return false;
    if (sent > 0) bytes.remove_prefix(sent);
  }
  return true;
}

ProcessResult Process::finish() {
  if (id_ <= 0) throw Error(fmt::format("\"{}\" has ended already", name_));
  close(std::exchange(input_, -1));
  const auto deadline =
      std::chrono::steady_clock::now() + std::chrono::duration<double>(time_limit_s_);
  int status = 0;
  while (waitpid(id_, &status, WNOHANG) == 0) {
    if (std::chrono::steady_clock::now() > deadline) give_up();
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
  }
  id_ = -1;
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
          captured_text(out_.get()), captured_text(err_.get())};
}

std::optional<std::filesystem::path> find_program(const std::string& name) {
  const char* folders = std::getenv("PATH");
  for (const std::filesystem::path folder : split_words(folders == nullptr ? "" : folders, ":")) {
    std::error_code failure;
    const std::filesystem::path file = folder / name;
    if (std::filesystem::is_regular_file(file, failure) && access(file.c_str(), X_OK) == 0) {
      return file;
    }
  }
  return std::nullopt;
}

}  // namespace armlab
