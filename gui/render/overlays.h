#pragma once

#include "gui/render/drawing.h"

namespace armlab::gui {

inline constexpr Color goal_color{0.30F, 0.88F, 0.58F, 0.30F};
inline constexpr Color planned_color{0.36F, 0.76F, 1.00F, 0.9F};
inline constexpr Color travelled_color{0.66F, 0.36F, 1.00F, 1};
inline constexpr Color force_color{1.00F, 0.16F, 0.45F, 1};
inline constexpr Color joint_axis_color{1.00F, 0.85F, 0.25F, 1};
inline constexpr std::array<Color, 3> axis_colors{
    {{0.95F, 0.28F, 0.28F, 1}, {0.35F, 0.82F, 0.30F, 1}, {0.28F, 0.50F, 1.00F, 1}}};

void add_overlays(Drawing& drawing, const Scene& scene, const Snapshot& snapshot,
                  const Camera& camera, const Overlays& overlays);

}  // namespace armlab::gui
