#include "tasks/recording/trace.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <fstream>

#include "armlab/episode.h"
#include "armlab/error.h"
#include "engine/io/text.h"
#include "tasks/recording/checksum.h"
#include "tasks/recording/csv.h"
#include "tasks/recording/draft_file.h"

namespace armlab {

std::optional<std::size_t> Trace::find(std::string_view name) const {
  const auto found = std::find(columns.begin(), columns.end(), name);
  if (found == columns.end()) return std::nullopt;
  return found - columns.begin();
}

std::vector<double> Trace::column(std::string_view name) const {
  const std::optional<std::size_t> index = find(name);
  if (!index) throw Error(unknown_name("column", name, columns));
  std::vector<double> numbers(rows());
  for (std::size_t i = 0; i < numbers.size(); ++i) numbers[i] = at(i, *index);
  return numbers;
}

std::size_t Trace::row_at(double time) const {
  constexpr double rounding = 1e-9;
  std::size_t low = 0;
  for (std::size_t high = rows(); high - low > 1;) {
    const std::size_t middle = (low + high) / 2;
    (at(middle, time_column) <= time + rounding ? low : high) = middle;
  }
  return low;
}

void Trace::add(std::span<const double> numbers, const std::string& phase) {
  if (phases.empty() || phases.back() != phase) phases.push_back(phase);
  values.insert(values.end(), numbers.begin(), numbers.end());
  values[values.size() - numbers.size() + phase_column] = static_cast<double>(phases.size() - 1);
}

void Trace::record(const Episode& episode) {
  if (columns.empty()) columns = episode.trace_columns();
  if (episode.steps() == static_cast<std::int64_t>(rows())) return;
  thread_local std::vector<double> numbers;
  episode.trace_row(numbers);
  add(numbers, episode.command().phase);
}

struct TraceWriter::State {
  explicit State(const std::filesystem::path& path) : file(path) {}

  DraftFile file;
  TraceChecksum checksum;
  std::vector<double> row;
  std::int64_t rows = 0;
  std::string phase;
  std::string phase_cell;
};

TraceWriter::TraceWriter(const std::filesystem::path& file, const std::vector<std::string>& columns)
    : state_(std::make_unique<State>(file)) {
  for (const std::string& name : columns) {
    state_->file.write(csv_text(name) + (&name == &columns.back() ? '\n' : ','));
  }
}

TraceWriter::~TraceWriter() = default;

void TraceWriter::add(std::span<const double> row, const std::string& phase) {
  State& state = *state_;
  if (phase != state.phase) {
    state.phase = phase;
    state.phase_cell = csv_text(phase);
  }
  std::array<char, 32> cell;
  for (std::size_t i = 0; i < row.size(); ++i) {
    char* end = cell.data();
    if (i == phase_column) {
      state.file.write(state.phase_cell);
    } else {
      // The shortest text that reads back to the same bits.
      end = std::to_chars(cell.data(), cell.data() + cell.size() - 1, row[i]).ptr;
    }
    *end++ = i + 1 < row.size() ? ',' : '\n';
    state.file.write({cell.data(), end});
  }
  state.checksum.add(row, phase);
  ++state.rows;
}

void TraceWriter::record(const Episode& episode) {
  if (episode.steps() == state_->rows) return;
  episode.trace_row(state_->row);
  add(state_->row, episode.command().phase);
}

std::string TraceWriter::checksum() const { return state_->checksum.text(); }

void TraceWriter::flush() { state_->file.flush(); }

void TraceWriter::commit() { state_->file.commit(); }

struct TraceReader::State {
  std::string source;
  std::ifstream stream;
  std::size_t line_number = 0;
  std::vector<char> line = std::vector<char>(limits::csv_columns * 64);
  std::vector<std::string_view> cells;
  std::vector<std::string> columns;
  std::vector<double> row;
  std::string phase;

  [[noreturn]] void fail(std::string_view what) const {
    throw Error(fmt::format("{}:{}: {}", source, line_number, what));
  }

  /// Splits the next line that is not blank into `cells`.
  bool read_line() {
    std::string_view text;
    while (text.empty()) {
      ++line_number;
      if (!stream.getline(line.data(), static_cast<std::streamsize>(line.size()))) {
        if (stream.eof()) return false;
        fail("the line is too long or cannot be read; this is not a trace");
      }
      text = {line.data(), static_cast<std::size_t>(stream.gcount() - (stream.eof() ? 0 : 1))};
      if (text.ends_with('\r')) text.remove_suffix(1);
      if (text.starts_with("\xEF\xBB\xBF")) text.remove_prefix(3);
    }
    split_csv_line(text, cells);
    return true;
  }
};

TraceReader::TraceReader(const std::filesystem::path& file) : state_(std::make_unique<State>()) {
  State& state = *state_;
  state.source = file.string();
  state.stream.open(file, std::ios::binary);
  if (!state.stream) read_bytes(file, "trace");  // Throws, with the reason.
  if (!state.read_line()) state.fail("the trace is empty");
  if (state.cells.size() > limits::csv_columns) {
    state.fail(fmt::format("there are more columns than the limit of {}", limits::csv_columns));
  }
  for (const std::string_view cell : state.cells) state.columns.push_back(csv_text_of(cell));
  const std::vector<std::string>& names = state.columns;
  if (names.size() <= error_column || names[time_column] != "t" || names[phase_column] != "phase" ||
      names[error_column] != "error") {
    state.fail("a trace starts with the columns t,phase,error, with commas between them");
  }
  state.row.resize(names.size());
}

TraceReader::~TraceReader() = default;

const std::vector<std::string>& TraceReader::columns() const { return state_->columns; }

bool TraceReader::next() {
  State& state = *state_;
  if (!state.read_line()) return false;
  if (state.cells.size() != state.columns.size()) {
    state.fail(fmt::format("the row has {} values for {} columns; the file is cut short or damaged",
                           state.cells.size(), state.columns.size()));
  }
  state.phase = csv_text_of(state.cells[phase_column]);
  for (std::size_t i = 0; i < state.cells.size(); ++i) {
    if (i == phase_column) continue;
    // Unlike to_number(), this takes the "nan" and "inf" that a diverged run may hold.
    const std::string_view cell = state.cells[i];
    const char* const end = cell.data() + cell.size();
    const auto [stop, failure] = std::from_chars(cell.data(), end, state.row[i]);
    if (failure != std::errc() || stop != end) {
      state.fail(
          fmt::format("column \"{}\": \"{}\" is not a number", state.columns[i], excerpt(cell)));
    }
  }
  return true;
}

std::span<const double> TraceReader::row() const { return state_->row; }

const std::string& TraceReader::phase() const { return state_->phase; }

Trace read_trace(const std::filesystem::path& file) {
  TraceReader reader(file);
  Trace trace{.columns = reader.columns()};
  while (reader.next()) {
    if (trace.values.size() * sizeof(double) > limits::file_bytes) {
      throw Error(fmt::format("{}: the trace needs more memory than the limit of {} MB",
                              file.string(), limits::file_bytes / limits::megabyte));
    }
    trace.add(reader.row(), reader.phase());
  }
  return trace;
}

}  // namespace armlab
