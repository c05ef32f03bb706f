#pragma once

// Seeded robots and states for property tests.

#include <gtest/gtest.h>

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

/// Whether two matrices have one shape, and no entries further apart than `tolerance`.
inline testing::AssertionResult agree(const Matrix& a, const Matrix& b, double tolerance) {
  if (a.rows() == b.rows() && a.cols() == b.cols() && ((a - b).array().abs() <= tolerance).all()) {
    return testing::AssertionSuccess();
  }
  return testing::AssertionFailure() << "\n" << a << "\ndiffers from\n" << b;
}

}  // namespace armlab::test
