#include "gui/panels/camera_inset.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>

namespace armlab::gui {

void CameraInset::draw(const Workspace& work, const Rect& scene) {
  const std::shared_ptr<const Picture> picture =
      work.session.run().picture_at(work.session.cursor());
  if (!picture || picture->color.empty()) return;
  if (picture != shown_) {
    shown_ = picture;
    texture_.emplace(picture->width, picture->height, picture->color.front().data(), false);
  }
  const ImVec2 pixels(static_cast<float>(picture->width), static_cast<float>(picture->height));
  const float longest = std::min(px(220), 0.3F * scene.size().x);
  const ImVec2 size = longest / std::max(pixels.x, pixels.y) * pixels;
  const ImVec2 low(scene.high.x - px(14) - size.x, scene.low.y + px(68));
  ImDrawList& list = *ImGui::GetWindowDrawList();
  list.AddRectFilled(low - ImVec2(px(4), px(22)), low + size + ImVec2(px(4), px(4)),
                     faded(ink::panel, 0.8F), px(6));
  list.AddImage(reinterpret_cast<ImTextureID>(std::uintptr_t{texture_->id()}), low, low + size);
  draw_text(low + ImVec2(px(2), -px(18)), fmt::format("Camera at {:.2f} s", picture->time),
            ink::muted, fonts().small);
  landmarks()["camera"] = {low, low + size};
}

}  // namespace armlab::gui
