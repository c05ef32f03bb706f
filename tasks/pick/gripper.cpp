#include "tasks/pick/gripper.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "armlab/error.h"
#include "armlab/kinematics.h"
#include "engine/control/actuation.h"

namespace armlab {

Gripper::Gripper(const Briefing& briefing, int frame) : robot_(briefing.robot), frame_(frame) {
  const RobotModel& robot = *robot_;
  const int hand = robot.mount(frame).joint;
  for (int i = 0; i < robot.dof() && joint_ < 0; ++i) {
    const auto& mimic = robot.joint(i).mimic;
    if (!mimic || robot.segment(i).parent != hand) continue;
    if (robot.segment(mimic->joint).parent != hand) continue;
    joint_ = mimic->joint;
    follower_ = i;
  }
  if (joint_ >= 0) {
    closed_ = robot.joint(joint_).lower;
    open_ = robot.joint(joint_).upper;
  }
  if (joint_ < 0 || std::isinf(open_ - closed_) || finger_bounds(joint_, open_).isEmpty() ||
      finger_bounds(follower_, open_).isEmpty()) {
    throw Error(fmt::format(
        "no gripper is at the frame \"{}\": pick needs two fingers on that link, with limits and "
        "collision shapes, of which one has a <mimic> of the other",
        robot.link(frame).name));
  }
  const double midway = (open_ + closed_) / 2;
  const Vector3 apart =
      finger_bounds(joint_, midway).center() - finger_bounds(follower_, midway).center();
  heading_ = std::atan2(apart.y(), apart.x());
  if (gap_at(closed_) > gap_at(open_)) std::swap(open_, closed_);
}

Vector Gripper::with_fingers_at(Vector q, double value) const {
  q[joint_] = value;
  follow_leaders(*robot_, q, 1);
  return q;
}

Eigen::AlignedBox3d Gripper::finger_bounds(int finger, double value) const {
  const std::vector<Pose> X_BL =
      link_poses(*robot_, with_fingers_at(Vector::Zero(robot_->dof()), value));
  const Pose X_FB = (X_BL[frame_] * Eigen::AngleAxisd(heading_, Vector3::UnitZ())).inverse();
  Eigen::AlignedBox3d box;
  for (int link = 0; link < std::ssize(X_BL); ++link) {
    if (std::ranges::count(robot_->chain(link), finger) == 0) continue;
    for (const Shape& shape : robot_->link(link).collisions) {
      // Only what is level with the frame meets the object; a knuckle further up does not.
      const Eigen::AlignedBox3d part = bounds(shape, X_FB * X_BL[link]);
      if (part.max().z() > -0.01) box.extend(part);
    }
  }
  return box;
}

double Gripper::gap_at(double value) const {
  return finger_bounds(joint_, value).min().x() - finger_bounds(follower_, value).max().x();
}

double Gripper::value_for(double gap) const {
  double narrow = closed_;
  double wide = open_;
  for (int halving = 0; halving < 24; ++halving) {
    const double middle = (narrow + wide) / 2;
    (gap_at(middle) < gap ? narrow : wide) = middle;
  }
  return wide;
}

Vector Gripper::with_gap(Vector q, double gap) const {
  return with_fingers_at(std::move(q), value_for(gap));
}

double Gripper::effort_for(double force, double gap) const {
  // Virtual work: τ δq = -F δgap.
  const double value = value_for(gap);
  const double step = 1e-4 * (closed_ - open_);
  return -force * (gap_at(value + step) - gap_at(value)) / step;
}

}  // namespace armlab
