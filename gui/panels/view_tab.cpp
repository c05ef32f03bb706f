#include <fmt/format.h>

#include "gui/panels/panels.h"
#include "gui/render/overlays.h"

namespace armlab::gui {
namespace {

/// With the overlay's colour in the scene, and its key.
void overlay_switch(const char* text, bool& on, ImU32 color, const char* key) {
  checkbox(text, on);
  const ImVec2 end(ImGui::GetWindowPos().x + ImGui::GetContentRegionMax().x,
                   0.5F * (ImGui::GetItemRectMin().y + ImGui::GetItemRectMax().y));
  ImGui::GetWindowDrawList()->AddCircleFilled(end - ImVec2(px(30), 0), px(4), color);
  draw_text(end - ImVec2(px(14), px(7)), key, ink::muted, fonts().small);
}

}  // namespace

void draw_view_tab(Workspace& work) {
  Overlays& overlays = work.overlays;
  overlay_switch("Target", overlays.goals, ink_of(goal_color), "G");
  overlay_switch("Planned path", overlays.planned_paths, ink_of(planned_color), "L");
  overlay_switch("Travelled path", overlays.travelled_paths, ink_of(travelled_color), "T");
  overlay_switch("Contact forces", overlays.contacts, ink_of(force_color), "C");
  overlay_switch("Frames", overlays.frames, ink_of(axis_colors[2]), "F");
  overlay_switch("Joint axes", overlays.joint_axes, ink_of(joint_axis_color), "J");
  overlay_switch("Collision shapes", overlays.collision_shapes, 0, "X");

  heading("Camera");
  if (button("Reset view", "The scene's own camera (V)")) {
    work.view = fitted(work.session.scene().view, work.session.scene());
  }
  ImGui::SameLine();
  if (button("Copy as YAML", "This camera, for a scene file")) {
    const View& view = work.view;
    ImGui::SetClipboardText(
        fmt::format("view: {{target: [{:.3f}, {:.3f}, {:.3f}], distance: {:.3f}, "
                    "azimuth: {:.3f}, elevation: {:.3f}}}",
                    view.target.x(), view.target.y(), view.target.z(), view.distance, view.azimuth,
                    view.elevation)
            .c_str());
  }

  heading("Display");
  if (work.session.playing()) {
    ImGui::SameLine();
    label(fmt::format("{:.0f} frames/s, {}", 1 / work.frame_interval, work.drawing_status),
          ink::muted, fonts().small);
  }
  begin_rows();
  const std::vector<std::string> qualities{"automatic", "plain", "light", "smooth", "full"};
  row_label("Quality", 0.45F, "Automatic draws less finely while things move, to keep up");
  const int current = work.quality ? 1 + static_cast<int>(*work.quality) : 0;
  if (const auto chosen = choose("quality", qualities[current], qualities)) {
    work.quality = *chosen == 0 ? std::nullopt : std::optional(static_cast<Quality>(*chosen - 1));
  }
  const std::vector<std::string> sizes{"80%", "90%", "100%", "110%", "125%", "150%", "200%"};
  row_label("Text size", 0.45F, "On top of the display's own scale (Ctrl and + or -)");
  if (const auto chosen =
          choose("text size", fmt::format("{:.0f}%", 100 * work.text_scale), sizes)) {
    work.text_scale = std::stof(sizes[*chosen]) / 100;
  }
  end_rows();
}

}  // namespace armlab::gui
