#pragma once

// Talking to a person at a terminal: tables, colour, progress and Ctrl-C.

#include <chrono>
#include <csignal>
#include <string>
#include <string_view>
#include <vector>

namespace armlab::cli {

inline constexpr int exit_interrupted = 130;

/// Green or red, where standard output is a terminal and NO_COLOR is unset.
std::string verdict_colored(std::string_view text, bool good);

/// Without the control characters through which a name in a file could steer the terminal.
std::string printable(std::string_view text);

/// The lines of a table whose columns are as wide as their widest cell.
std::vector<std::string> table_lines(const std::vector<std::vector<std::string>>& rows);

/// One line on standard error that is redrawn in place. It is silent where that is no terminal.
class ProgressBar {
 public:
  explicit ProgressBar(std::size_t total);
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar();

  void show(std::size_t done, std::string_view note = {});

 private:
  using Clock = std::chrono::steady_clock;
  std::size_t total_;
  std::size_t done_at_start_ = 0;
  bool visible_;
  bool drawn_ = false;
  Clock::time_point start_;
  Clock::time_point last_drawn_;
};

/// While it lives, SIGINT and SIGTERM ask for a tidy stop; a later one ends the program.
class InterruptGuard {
 public:
  struct Interrupted {};

  InterruptGuard();
  InterruptGuard(const InterruptGuard&) = delete;
  InterruptGuard& operator=(const InterruptGuard&) = delete;
  ~InterruptGuard();

  static bool requested();
  /// Throws Interrupted if a stop was asked for. main() turns that into exit_interrupted.
  static void check();

 private:
  struct sigaction before_interrupt_ {};
  struct sigaction before_terminate_ {};
};

}  // namespace armlab::cli
