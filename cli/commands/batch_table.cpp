#include "cli/commands/batch_table.h"

#include <fmt/format.h>

#include <cmath>

#include "cli/commands/terminal.h"
#include "tasks/judging/quantity.h"

namespace armlab::cli {
namespace {

std::string spread_text(const Spread& spread, const std::string& unit) {
  if (std::isnan(spread.median)) return "–";
  const DisplayUnit shown = display_unit(unit, spread.median);
  return fmt::format("{} / {} / {}", short_number(spread.median * shown.factor),
                     short_number(spread.p95 * shown.factor), quantity_text(spread.max, shown));
}

void print_failure_causes(const BatchSummary& summary) {
  std::vector<std::vector<std::string>> rows;
  for (const CaseSummary& row : summary.cases) {
    for (const FailureCause& cause : row.causes) {
      rows.push_back(
          {row.name, std::to_string(cause.count), cause.name,
           fmt::format("seed{} {}{}", cause.count > 1 ? "s" : "", fmt::join(cause.seeds, ", "),
                       cause.count > cause.seeds.size() ? ", …" : "")});
    }
  }
  if (rows.empty()) return;
  fmt::print("\nFailures by cause\n");
  for (const std::string& line : table_lines(rows)) fmt::print("  {}\n", line);
}

}  // namespace

void run_with_progress(Batch& batch, const BatchRunner& runner) {
  const InterruptGuard guard;
  ProgressBar bar(batch.plan().size());
  runner(batch, [&] {
    bar.show(batch.finished(), fmt::format("{} failed", batch.failures()));
    return InterruptGuard::requested();
  });
}

void print_batch_table(const BatchPlan& plan, const BatchSummary& summary) {
  std::vector<std::vector<std::string>> rows{{"task", "success", "rate", "95% interval",
                                              "error: median / p95 / max",
                                              "time: median / p95 / max"}};
  for (const CaseSummary& row : summary.cases) {
    const RateInterval interval = wilson_interval(row.successes, row.episodes);
    rows.push_back(
        {row.name, fmt::format("{}/{}", row.successes, row.episodes),
         percent_text(row.success_rate()),
         fmt::format("{} to {}", percent_text(interval.low), percent_text(interval.high)),
         spread_text(row.metric(row.error_metric), split_metric_name(row.error_metric).unit),
         spread_text(row.sim_time, "s")});
  }
  for (const std::string& line : table_lines(rows)) fmt::print("{}\n", line);
  print_failure_causes(summary);

  fmt::print("\nThe worst episode\n");
  for (std::size_t i = 0; i < summary.cases.size(); ++i) {
    const CaseSummary& row = summary.cases[i];
    if (row.episodes == 0) continue;
    fmt::print("  armlab gui {}\n", printable(episode_arguments(plan.cases[i], row.worst_seed)));
    if (row.successes < row.episodes) fmt::print("    {}\n", printable(row.worst_reason));
  }
}

}  // namespace armlab::cli
