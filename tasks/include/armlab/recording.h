#pragma once

// A run on disk, as `armlab report`, `armlab replay` and the window open it.

#include <filesystem>
#include <functional>
#include <string>

#include "armlab/episode.h"

namespace armlab {

/// What to do where a folder already holds a run: throw Error, or replace it.
enum class Existing { refuse, overwrite };

/// Makes and returns a folder such as runs/dock-003 that nobody else has.
std::filesystem::path new_run_folder(const std::string& name,
                                     const std::filesystem::path& parent = "runs");

/// Steps a fresh episode to its end and writes its folder, in constant memory. `after_step` may
/// throw to give up; the folder is then left as it was.
Result record_run(Episode& episode, const std::filesystem::path& folder,
                  Existing existing = Existing::refuse,
                  const std::function<void()>& after_step = {});

/// Throws Error where the folder is not a run's, or its result is damaged or too new.
Result read_run_result(const std::filesystem::path& folder);

}  // namespace armlab
