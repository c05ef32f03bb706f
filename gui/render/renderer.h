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

/// Draws a picture and keeps it. Its OpenGL context must be current whenever it is used.
class Renderer {
 public:
  Renderer();
  ~Renderer();

  void draw(const Drawing& drawing, const Camera& camera, Quality quality);
  /// Puts the last picture in a part of the bound framebuffer, counted from its bottom left.
  void show(int x, int y, int width, int height);
  /// The last picture.
  Image image();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace armlab::gui
