#pragma once

#include <memory>

#include "gui/render/image.h"
#include "gui/render/renderer.h"
#include "gui/render/snapshot.h"

namespace armlab::gui {

/// Draws pictures through EGL, with no display. Build it once for many pictures: it keeps the
/// meshes and textures that it has seen. It belongs to one thread at a time.
class OffscreenRenderer {
 public:
  /// Throws Error where EGL gives no OpenGL 3.3, or the size is not 1 to 8192 pixels a side.
  OffscreenRenderer(int width, int height);
  OffscreenRenderer(OffscreenRenderer&&) noexcept;
  OffscreenRenderer& operator=(OffscreenRenderer&&) noexcept;
  ~OffscreenRenderer();

  /// Pass scene.view for the scene's own camera. A view of distance 0 fits the scene as it starts.
  Image draw(const Scene& scene, const Snapshot& snapshot, const View& view,
             const Overlays& overlays = {}, Quality quality = Quality::full);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace armlab::gui
