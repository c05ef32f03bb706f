#pragma once

#include <memory>

#include "gui/render/drawing.h"
#include "gui/render/image.h"

namespace armlab::gui {

enum class Quality {
  plain,   ///< No shadows and no anti-aliasing.
  light,   ///< Shadows.
  smooth,  ///< Also filters the edges.
  full,    ///< Soft shadows and four samples a pixel: some four times the work in software.
};

/// Draws into a texture of its own. Its OpenGL context must be current whenever it is used.
class Renderer {
 public:
  Renderer();
  ~Renderer();

  /// Returns the texture, whose bottom row is first. It holds the picture until the next call.
  unsigned draw(const Drawing& drawing, const Camera& camera, Quality quality);
  /// The last picture.
  Image image() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace armlab::gui
