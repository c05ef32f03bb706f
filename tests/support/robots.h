#pragma once

// Seeded robots and states for property tests, and the same robots in KDL as a second opinion.

#include <gtest/gtest.h>

#include <kdl/chain.hpp>
#include <kdl/jntarray.hpp>

#include "armlab/model.h"
#include "engine/math/random.h"

namespace armlab::test {

inline Vector random_vector(Random& random, int size, double scale = 1) {
  Vector values(size);
  for (double& value : values) value = random.uniform(-scale, scale);
  return values;
}

/// Uniform within the limits, or within half a turn of zero where there are none.
inline Vector random_joint_values(const RobotModel& model, Random& random) {
  Vector q(model.dof());
  for (int i = 0; i < model.dof(); ++i) {
    const Joint& joint = model.joint(i);
    q[i] = std::isinf(joint.upper) ? random.uniform(-3.14, 3.14)
                                   : random.uniform(joint.lower, joint.upper);
  }
  return q;
}

/// Revolute, prismatic and fixed joints on skew axes, with offset and rotated inertials.
inline RobotModel random_tree(Random& random, int link_count, bool branches = true) {
  const auto pose = [&](double size) {
    const Vector3 position = random_vector(random, 3, size);
    return make_pose(position, random_vector(random, 3, 3));
  };
  std::vector<Link> links;
  std::vector<Joint> joints;
  for (int i = 0; i < link_count; ++i) {
    Shape solid = Shape::box(Vector3::Constant(0.2) + random_vector(random, 3, 0.15));
    solid.pose = pose(0.2);
    Link link{.name = "link" + std::to_string(i),
              .inertia = solid_inertia(solid, random.uniform(0.2, 3))};
    if (i > 0) {
      link.parent = branches && random.index(3) == 0 ? random.index(i) : i - 1;
      link.origin = pose(0.4);
    }
    if (i == 1 || (i > 1 && random.index(5) > 0)) {
      link.joint = static_cast<int>(joints.size());
      joints.push_back(
          {.name = "joint" + std::to_string(i),
           .type = random.index(4) == 0 ? Joint::Type::prismatic : Joint::Type::revolute,
           .axis = random_vector(random, 3).normalized()});
    }
    links.push_back(link);
  }
  return {"tree", links, joints};
}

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

/// Whether two matrices have one shape, and no entries further apart than `tolerance`.
inline testing::AssertionResult agree(const Matrix& a, const Matrix& b, double tolerance) {
  if (a.rows() == b.rows() && a.cols() == b.cols() && ((a - b).array().abs() <= tolerance).all()) {
    return testing::AssertionSuccess();
  }
  return testing::AssertionFailure() << "\n" << a << "\ndiffers from\n" << b;
}

}  // namespace armlab::test
