#pragma once

// Two ways to solve J dx = e for any shape and rank of J. At the size of a robot's Jacobian these
// few loops are several times quicker than Eigen's general decompositions, to run and to compile.

#include "armlab/geometry.h"

namespace armlab {

/// dx = Jᵀ (J Jᵀ + λ 1)⁻¹ e, for λ > 0: a small step that mends e, shortened near a singularity.
void damped_least_squares(const Matrix& J, const Vector& e, double lambda, Vector& dx);

/// pinv(J) e: of the steps that mend e best, the smallest.
Vector pinv_times(const Matrix& J, Vector e);

}  // namespace armlab
