#pragma once

#include "gui/panels/camera_inset.h"
#include "gui/panels/handle.h"
#include "gui/panels/workspace.h"
#include "gui/session/quality_governor.h"

namespace armlab::gui {

/// The scene in the middle of the window, and what the mouse does in it. It draws the scene only
/// when that has changed: lightly while things move, and at its best once they stop.
class Viewport {
 public:
  explicit Viewport(bool software_gl) : governor_(software_gl) {}

  void draw(Workspace& work, const Rect& place);
  /// The scene alone, at twice the size that it has in the window.
  Image picture();
  /// How long a whole frame took to draw, once that is known.
  void frame_took(double seconds);

 private:
  enum class Gesture { none, orbit, pan, handle, pull };

  void use_mouse(Workspace& work, const Camera& camera, const Vector2& mouse, bool has_handle);
  Gesture begin_gesture(Workspace& work, const Camera& camera, const Vector2& mouse,
                        bool has_handle);
  void refresh(const Workspace& work, const Camera& camera);
  void render(const Workspace& work, const Camera& camera);
  void show(const Rect& place);
  void draw_pull(const Workspace& work, const Camera& camera, ImVec2 origin) const;

  Renderer renderer_;
  QualityGovernor governor_;
  HandleControl handle_;
  CameraInset inset_;
  Gesture gesture_ = Gesture::none;

  // What the renderer's picture shows.
  int run_ = 0;
  long revision_ = -1;
  Camera camera_{View{.distance = 1}, 1, 1};
  Overlays overlays_;
  Snapshot snapshot_;
  Drawing drawing_;
  double changed_at_ = 0;
  std::optional<QualityGovernor::Setting> drawn_with_;
  bool drawn_in_motion_ = false;
  Rect place_;
};

}  // namespace armlab::gui
