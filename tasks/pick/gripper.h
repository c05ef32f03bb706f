#pragma once

#include "armlab/controller.h"

namespace armlab {

/// A two-finger gripper, as measured from the robot's model: a driven joint, a joint that mimics
/// it, and the shapes that each of them moves.
class Gripper {
 public:
  /// Throws Error where no such pair of fingers is on the link that carries `frame`.
  Gripper(const Briefing& briefing, int frame);

  /// The joint that has the motor.
  int joint() const { return joint_; }
  /// The widest gap between the fingers.
  double opening() const { return gap_at(open_); }
  /// The heading in which the fingers move apart, about the frame's z axis from its x axis.
  double heading() const { return heading_; }

  /// `q` with the fingers this far apart, or as near to that as they go.
  Vector with_gap(Vector q, double gap) const;
  /// The joint's effort that makes each finger press with `force` at this gap.
  double effort_for(double force, double gap) const;

 private:
  Vector with_fingers_at(Vector q, double value) const;
  /// The box round one finger's shapes, along the axes of the frame turned by heading().
  Eigen::AlignedBox3d finger_bounds(int finger, double value) const;
  double gap_at(double value) const;
  double value_for(double gap) const;

  ModelPtr robot_;
  int frame_;
  int joint_ = -1;
  int follower_ = -1;
  double heading_ = 0;
  double open_ = 0;  ///< The joint's values at either end of its travel.
  double closed_ = 0;
};

}  // namespace armlab
