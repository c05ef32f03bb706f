#pragma once

// Our robots in KDL, as a second opinion and as a peer in the benchmarks.

#include <kdl/chain.hpp>
#include <kdl/jntarray.hpp>

#include "armlab/model.h"

namespace armlab::test {

inline KDL::Vector to_kdl(const Vector3& v) { return {v.x(), v.y(), v.z()}; }

inline KDL::Frame to_kdl(const Pose& X) {
  const auto axis = [&](int k) { return to_kdl(Vector3(X.linear().col(k))); };
  return {KDL::Rotation(axis(0), axis(1), axis(2)), to_kdl(Vector3(X.translation()))};
}

inline KDL::JntArray kdl_joints(const Vector& values) {
  KDL::JntArray array;
  array.data = values;
  return array;
}

/// The links from the root to `tip`, each as the model's file gives it.
inline KDL::Chain kdl_chain(const RobotModel& model, int tip) {
  if (tip == 0) return {};
  const Link& link = model.link(tip);
  const KDL::Frame origin = to_kdl(link.origin);
  KDL::Joint joint(KDL::Joint::Fixed);
  if (link.joint >= 0) {
    const Joint& ours = model.joint(link.joint);
    joint = KDL::Joint(
        origin.p, origin.M * to_kdl(ours.axis),
        ours.type == Joint::Type::revolute ? KDL::Joint::RotAxis : KDL::Joint::TransAxis);
  }
  const Matrix3& I = link.inertia.about_com;
  const KDL::RotationalInertia about_com(I(0, 0), I(1, 1), I(2, 2), I(0, 1), I(0, 2), I(1, 2));
  KDL::Chain chain = kdl_chain(model, link.parent);
  chain.addSegment(
      KDL::Segment(joint, origin,
                   KDL::RigidBodyInertia(link.inertia.mass, to_kdl(link.inertia.com), about_com)));
  return chain;
}

}  // namespace armlab::test
