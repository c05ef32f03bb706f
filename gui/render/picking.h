#pragma once

#include <optional>

#include "gui/render/drawing.h"

namespace armlab::gui {

struct Pick {
  BodyId body = 0;
  int link = 0;
  Vector3 point = Vector3::Zero();
};

/// The nearest point of a body that is drawn along the ray. A primitive counts as its box.
std::optional<Pick> pick(const Drawing& drawing, const Ray& ray);

}  // namespace armlab::gui
