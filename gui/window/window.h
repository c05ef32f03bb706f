#pragma once

#include <functional>
#include <string>

#include "armlab/controller.h"
#include "armlab/result.h"
#include "armlab/scene.h"

namespace armlab::gui {

struct Workspace;

struct WindowOptions {
  std::string target = "dock";  ///< A task, a scene file, a robot file or a run's folder.
  SceneOptions scene;
  std::string controller;  ///< A reference controller's name or a file; empty for the default.
  /// Asked on each reset, so that an edited file is loaded again. It gives an empty factory for
  /// a reference controller's name. What it throws is shown in the window.
  std::function<ControllerFactory(const std::string& controller)> load_controller;
  std::string out;    ///< Where runs are saved; a new folder under runs/ if empty.
  bool play = false;  ///< Otherwise the run waits for the user.
  int width = 0;      ///< In pixels; 0 suits the monitor.
  int height = 0;
  /// Called after each frame, with whether all input so far has been acted on. For tests and
  /// benchmarks.
  std::function<void(Workspace&, bool caught_up)> after_frame;
  /// Called some ten times a second, even while nothing is drawn. True closes the window.
  std::function<bool()> interrupted;
};

/// Opens the window and once it is closed returns the result of the run that it last showed.
/// Throws Error where there is no display, or where the first target cannot be loaded.
Result run_window(const WindowOptions& options);

}  // namespace armlab::gui
