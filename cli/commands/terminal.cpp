#include "cli/commands/terminal.h"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <ctime>

#include "tasks/judging/quantity.h"

namespace armlab::cli {
namespace {

std::atomic<bool> stop_requested = false;
std::atomic<std::time_t> stop_requested_at = 0;

/// One request may arrive twice, sent to the process and to its group, so only a later one insists.
void request_stop(int signal_number) {
  const std::time_t now = std::time(nullptr);
  if (!stop_requested.exchange(true)) {
    stop_requested_at = now;
  } else if (stop_requested_at != 0 && now > stop_requested_at + 1) {
    std::signal(signal_number, SIG_DFL);
    std::raise(signal_number);
  }
}

bool is_rich_terminal(int descriptor) {
  const char* const kind = std::getenv("TERM");
  return ::isatty(descriptor) != 0 && (kind == nullptr || std::string_view(kind) != "dumb");
}

}  // namespace

std::string verdict_colored(std::string_view text, bool good) {
  const char* const no_color = std::getenv("NO_COLOR");
  if (!is_rich_terminal(STDOUT_FILENO) || (no_color != nullptr && *no_color != 0)) {
    return std::string(text);
  }
  return fmt::format("\033[{}m{}\033[0m", good ? 32 : 31, text);
}

std::string printable(std::string_view text) {
  std::string shown(text);
  std::replace_if(
      shown.begin(), shown.end(), [](unsigned char c) { return c < ' ' && c != '\n'; }, ' ');
  return shown;
}

std::vector<std::string> table_lines(const std::vector<std::vector<std::string>>& rows) {
  std::vector<std::size_t> widths;
  for (const auto& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t i = 0; i < row.size(); ++i)
      widths[i] = std::max(widths[i], text_width(row[i]));
  }
  std::vector<std::string> lines;
  for (const auto& row : rows) {
    std::string line;
    for (std::size_t i = 0; i < row.size(); ++i) line += padded(printable(row[i]), widths[i] + 2);
    line.erase(line.find_last_not_of(' ') + 1);
    lines.push_back(std::move(line));
  }
  return lines;
}

ProgressBar::ProgressBar(std::size_t total)
    : total_(std::max<std::size_t>(total, 1)), visible_(is_rich_terminal(STDERR_FILENO)) {}

ProgressBar::~ProgressBar() {
  if (drawn_) std::fputs("\r\033[K", stderr);
}

void ProgressBar::show(std::size_t done, std::string_view note) {
  if (!visible_) return;
  const Clock::time_point now = Clock::now();
  if (drawn_ && now - last_drawn_ < std::chrono::milliseconds(100)) return;
  if (!drawn_) {
    start_ = now;
    done_at_start_ = done;
  }
  drawn_ = true;
  last_drawn_ = now;

  constexpr std::size_t width = 28;
  std::string bar;
  for (std::size_t i = 0; i < width; ++i) bar += i < done * width / total_ ? "█" : "░";
  std::string left;
  if (done > done_at_start_ && done < total_) {
    const auto seconds = std::chrono::duration_cast<std::chrono::seconds>(
        (now - start_) / (done - done_at_start_) * (total_ - done));
    left = fmt::format("  {}:{:02} left", seconds.count() / 60, seconds.count() % 60);
  }
  fmt::print(stderr, "\r{} {}/{}{}  {}\033[K", bar, done, total_, left, note);
}

InterruptGuard::InterruptGuard() {
  stop_requested = false;
  stop_requested_at = 0;
  struct sigaction action {};
  action.sa_handler = request_stop;
  action.sa_flags = SA_RESTART;
  ::sigaction(SIGINT, &action, &before_interrupt_);
  ::sigaction(SIGTERM, &action, &before_terminate_);
}

InterruptGuard::~InterruptGuard() {
  ::sigaction(SIGINT, &before_interrupt_, nullptr);
  ::sigaction(SIGTERM, &before_terminate_, nullptr);
}

bool InterruptGuard::requested() { return stop_requested; }

void InterruptGuard::check() {
  if (requested()) throw Interrupted();
}

}  // namespace armlab::cli
