#pragma once

// The terms of M(q) q̈ + C(q, q̇) q̇ + g(q) = τ for a robot whose root is fixed, without damping or
// friction. `gravity` is in the root link's frame. An overload that takes its result as the last
// argument allocates nothing once that has the right size.

#include "armlab/model.h"

namespace armlab {

inline Vector3 earth_gravity() { return {0, 0, -9.81}; }

/// τ, by the recursive Newton-Euler algorithm (RNEA).
Vector inverse_dynamics(const RobotModel& model, const Vector& q, const Vector& qd,
                        const Vector& qdd, const Vector3& gravity = earth_gravity());
void inverse_dynamics(const RobotModel& model, const Vector& q, const Vector& qd, const Vector& qdd,
                      const Vector3& gravity, Vector& tau);

/// q̈, by the articulated-body algorithm (ABA).
Vector forward_dynamics(const RobotModel& model, const Vector& q, const Vector& qd,
                        const Vector& tau, const Vector3& gravity = earth_gravity());
void forward_dynamics(const RobotModel& model, const Vector& q, const Vector& qd, const Vector& tau,
                      const Vector3& gravity, Vector& qdd);

/// M, by the composite-rigid-body algorithm (CRBA).
Matrix mass_matrix(const RobotModel& model, const Vector& q);
void mass_matrix(const RobotModel& model, const Vector& q, Matrix& M);

/// M the long way: Σ m Jvᵀ Jv + Jwᵀ R I Rᵀ Jw over the links' centres of mass.
Matrix mass_matrix_from_jacobians(const RobotModel& model, const Vector& q);

/// C, from the Christoffel symbols of M, so that Ṁ - 2C is skew-symmetric.
Matrix coriolis_matrix(const RobotModel& model, const Vector& q, const Vector& qd);

/// g, the gradient of the potential energy.
Vector gravity_torque(const RobotModel& model, const Vector& q,
                      const Vector3& gravity = earth_gravity());

double kinetic_energy(const RobotModel& model, const Vector& q, const Vector& qd);

/// Zero with all mass at the root's origin.
double potential_energy(const RobotModel& model, const Vector& q,
                        const Vector3& gravity = earth_gravity());

}  // namespace armlab
