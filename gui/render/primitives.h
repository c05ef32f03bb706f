#pragma once

#include "gui/render/drawing.h"

namespace armlab::gui {

/// The triangles of a form, for every size at once: a vertex v with normal n lies at
/// v * (half - rounding) + n * rounding. `sides` is the number of faces round a curved form.
Mesh unit_mesh(Solid::Form form, int sides);

}  // namespace armlab::gui
