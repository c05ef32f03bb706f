#pragma once

#include <optional>
#include <string>
#include <vector>

#include "gui/render/renderer.h"

namespace armlab::gui {

/// Chooses how finely a moving scene is drawn, so that frames keep coming.
class QualityGovernor {
 public:
  struct Setting {
    Quality quality = Quality::full;
    double resolution = 1;  ///< The share of the window's pixels along each side.

    bool operator==(const Setting&) const = default;
  };

  explicit QualityGovernor(bool software_gl);

  Setting setting() const;
  /// The user's own choice, which it then keeps to.
  void hold(std::optional<Quality> quality) { held_ = quality; }
  /// The time that one frame took with this setting.
  void note(double seconds);
  std::string status() const;

 private:
  int finest_;
  int level_;
  std::optional<Quality> held_;
  std::vector<double> recent_;
};

}  // namespace armlab::gui
