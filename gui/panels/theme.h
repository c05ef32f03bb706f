#pragma once

#include <imgui.h>

#include "armlab/geometry.h"

inline ImVec2 operator+(ImVec2 a, ImVec2 b) { return {a.x + b.x, a.y + b.y}; }
inline ImVec2 operator-(ImVec2 a, ImVec2 b) { return {a.x - b.x, a.y - b.y}; }
inline ImVec2 operator*(float factor, ImVec2 a) { return {factor * a.x, factor * a.y}; }

namespace armlab::gui {

namespace ink {
inline constexpr ImU32 panel = IM_COL32(23, 26, 33, 255);
inline constexpr ImU32 card = IM_COL32(28, 32, 41, 255);
inline constexpr ImU32 field = IM_COL32(40, 45, 57, 255);
inline constexpr ImU32 hovered = IM_COL32(54, 61, 77, 255);
inline constexpr ImU32 line = IM_COL32(46, 52, 65, 255);
inline constexpr ImU32 text = IM_COL32(228, 232, 240, 255);
inline constexpr ImU32 muted = IM_COL32(150, 159, 176, 255);
inline constexpr ImU32 accent = IM_COL32(92, 170, 255, 255);
inline constexpr ImU32 accent_fill = IM_COL32(40, 108, 204, 255);
inline constexpr ImU32 good = IM_COL32(76, 212, 140, 255);
inline constexpr ImU32 bad = IM_COL32(255, 107, 112, 255);
inline constexpr ImU32 caution = IM_COL32(255, 186, 84, 255);
}  // namespace ink

ImU32 ink_of(const Color& color);
ImU32 faded(ImU32 color, float opacity);

struct Fonts {
  ImFont* body = nullptr;
  ImFont* strong = nullptr;
  ImFont* small = nullptr;
  ImFont* title = nullptr;
  ImFont* code = nullptr;
};

/// Builds the fonts and sizes anew. `scale` enlarges the layout; `density` is the number of
/// framebuffer pixels in each of the window's.
void apply_theme(float scale, float density);
const Fonts& fonts();
/// A length designed for scale 1, at the present scale.
float px(float length);

}  // namespace armlab::gui
