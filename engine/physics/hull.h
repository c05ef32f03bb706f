#pragma once

#include "armlab/geometry.h"

namespace armlab {

/// The convex hull as which a moving mesh collides, with flat faces, for drawing.
Mesh hull_of(const Mesh& mesh);

}  // namespace armlab
