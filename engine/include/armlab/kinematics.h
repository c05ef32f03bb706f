#pragma once

// Kinematics in the root link's frame. A `frame` is a link's index. Jacobians have the linear
// rows first and a column per joint. An overload that takes its result as the last argument
// allocates nothing once that has the right size.

#include "armlab/model.h"

namespace armlab {

Pose forward_kinematics(const RobotModel& model, const Vector& q, int frame);

/// The pose of every link.
std::vector<Pose> link_poses(const RobotModel& model, const Vector& q);
void link_poses(const RobotModel& model, const Vector& q, std::vector<Pose>& poses);

/// The geometric Jacobian of the frame's origin: [v; ω] = J q̇.
Matrix jacobian(const RobotModel& model, const Vector& q, int frame);
void jacobian(const RobotModel& model, const Vector& q, int frame, Matrix& J);

/// J̇ q̇: the frame's acceleration when q̈ = 0.
Vector6 jacobian_dot_qd(const RobotModel& model, const Vector& q, const Vector& qd, int frame);

/// The Jacobian of [position; roll, pitch, yaw]. Throws Error at its singularity, pitch = ±90°.
Matrix analytic_jacobian(const RobotModel& model, const Vector& q, int frame);

/// The geometric Jacobian of a link's centre of mass.
Matrix com_jacobian(const RobotModel& model, const Vector& q, int link);

}  // namespace armlab
