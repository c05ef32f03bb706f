#pragma once

#include "armlab/geometry.h"

namespace armlab {

/// The volume of the convex hull, which is what a moving mesh collides as.
double hull_volume(const Mesh& mesh);

}  // namespace armlab
