#include "gui/session/quality_governor.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace armlab::gui {
namespace {

constexpr std::array<QualityGovernor::Setting, 6> quality_ladder{{{Quality::full},
                                                                  {Quality::smooth},
                                                                  {Quality::light},
                                                                  {Quality::light, 0.75},
                                                                  {Quality::plain, 0.75},
                                                                  {Quality::plain, 0.5}}};

/// Seconds to draw a frame. This leaves the physics its share of a twentieth of a second.
constexpr double too_slow = 0.040;
/// So far below that the next finer setting is sure to fit, and the picture does not flicker.
constexpr double fast_enough = 0.022;
constexpr std::size_t frames_per_verdict = 9;

}  // namespace

QualityGovernor::QualityGovernor(bool software_gl)
    : finest_(software_gl ? 1 : 0), level_(finest_) {}

QualityGovernor::Setting QualityGovernor::setting() const {
  return held_ ? Setting{*held_} : quality_ladder[level_];
}

void QualityGovernor::note(double seconds) {
  recent_.push_back(seconds);
  const bool crawling = recent_.size() >= 3 && std::ranges::min(recent_) > 2 * too_slow;
  if (recent_.size() < frames_per_verdict && !crawling) return;
  // The median ignores the frame that compiled a shader or loaded a mesh.
  std::ranges::sort(recent_);
  const double typical = recent_[recent_.size() / 2];
  recent_.clear();
  if (held_) return;
  const int change = typical > too_slow ? 1 : typical < fast_enough ? -1 : 0;
  level_ = std::clamp(level_ + change, finest_, static_cast<int>(quality_ladder.size()) - 1);
}

std::string QualityGovernor::status() const {
  constexpr std::array names{"plain", "light", "smooth", "full"};
  return fmt::format("{} at {:.0f}%", names.at(static_cast<std::size_t>(setting().quality)),
                     100 * setting().resolution);
}

}  // namespace armlab::gui
