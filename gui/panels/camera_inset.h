#pragma once

#include <memory>
#include <optional>

#include "gui/panels/workspace.h"
#include "gui/render/gl.h"

namespace armlab::gui {

/// The last picture from the robot's camera, in a corner of the scene.
class CameraInset {
 public:
  void draw(const Workspace& work, const Rect& scene);

 private:
  std::shared_ptr<const Picture> shown_;
  std::optional<Texture> texture_;
};

}  // namespace armlab::gui
