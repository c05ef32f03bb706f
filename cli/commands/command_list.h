#pragma once

#include "cli/commands/command.h"

namespace armlab::cli {

Subcommand list_command();
Subcommand run_command();
Subcommand gui_command();
Subcommand eval_command();
Subcommand test_command();
Subcommand report_command();
Subcommand replay_command();
Subcommand inspect_command();
Subcommand calc_command();
Subcommand ik_command();
Subcommand tune_command();
Subcommand new_command();
Subcommand grade_command();

/// In the order of `armlab --help`.
inline std::vector<Subcommand> all_commands() {
  std::vector<Subcommand> commands;
  commands.push_back(list_command());
  commands.push_back(run_command());
  commands.push_back(gui_command());
  commands.push_back(eval_command());
  commands.push_back(test_command());
  commands.push_back(report_command());
  commands.push_back(replay_command());
  commands.push_back(inspect_command());
  commands.push_back(calc_command());
  commands.push_back(ik_command());
  commands.push_back(tune_command());
  commands.push_back(new_command());
  commands.push_back(grade_command());

  return commands;
}

}  // namespace armlab::cli
