#pragma once

#include <memory>
#include <string>
#include <vector>

#include "armlab/controller.h"
#include "armlab/scene.h"
#include "engine/math/random.h"
#include "tasks/judging/judge.h"

namespace armlab {

/// A judge and reference controllers. Its parameters are declared in assets/scenes/<name>.yaml.
struct Task {
  struct Solution {
    std::string name;
    std::unique_ptr<Controller> (*make)(const Briefing&, const ControllerParts&);
  };

  std::string name;
  std::unique_ptr<Judge> (*make_judge)(const Scene&);
  std::vector<Solution> solutions;  ///< The default first.
  /// Draws and places what a scene file cannot say, and may add warnings. It leaves overridden
  /// parameters alone. A run's resolved scene holds its outcome, so it is not called for those.
  void (*arrange)(Scene&, Random&) = nullptr;
};

template <typename TaskJudge>
std::unique_ptr<Judge> make_judge(const Scene& scene) {
  return std::make_unique<TaskJudge>(scene);
}

/// Whether Task::arrange should draw this parameter: the seed is not 0, the user has not set it,
/// and the scene file's `random:` is a description in words, not a range.
bool left_to_task(const Scene& scene, std::string_view parameter);

/// Throws Error, with the nearest name, where there is none.
const Task& find_task(const std::string& name);

}  // namespace armlab
