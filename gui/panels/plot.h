#pragma once

#include <string>
#include <vector>

#include "gui/panels/workspace.h"

namespace armlab::gui {

/// Columns of the run's trace against time.
struct Plot {
  struct Series {
    std::string label;
    std::size_t column = 0;
    ImU32 color = 0;
    bool dashed = false;
  };

  std::string title;
  std::string unit;  ///< The trace's; the plot may show millimetres or degrees.
  std::vector<Series> series;
  std::vector<double> limits;  ///< The lowest and highest value allowed, or empty.
  bool logarithmic = false;
};

/// Fills the panel's width. Returns the time under the mouse, if it is over the plot.
std::optional<double> draw_plot(Workspace& work, const Plot& plot, float height);

/// 1, 2 or 5 times a power of ten: the smallest that divides `span` into `most` steps or fewer.
double tick_step(double span, double most);
/// With as many digits as tell it from its neighbours, `step` away.
std::string tick_text(double value, double step);

}  // namespace armlab::gui
