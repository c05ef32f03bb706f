// The composite-rigid-body algorithm, in the root's frame, where inertias simply add.

#include "armlab/dynamics.h"
#include "engine/dynamics/spatial.h"

namespace armlab {
namespace {

/// A joint, and all the bodies beyond it as one, with moments about the root's origin.
struct CompositeBody {
  spatial::Motion S;
  double mass;
  Vector3 first_moment;
  Matrix3 second_moment;
};

}  // namespace

[[gnu::flatten]] void mass_matrix(const RobotModel& model, const Vector& q, Matrix& M) {
  using namespace spatial;
  const int n = model.dof();
  const JointFrame* joints = JointFrames::of(model).joints.data();
  const Placement* X = place_joints(model, q);
  auto* bodies = scratch<CompositeBody>(n);
  for (int i = 0; i < n; ++i) {
    const Inertia own = to_parent(X[i], joints[i].inertia);
    const Vector3 h = own.mass * own.com;
    CompositeBody& body = bodies[i];
    body.S = joint_motion(joints[i], X[i]);
    body.mass = own.mass;
    body.first_moment = h;
    body.second_moment.noalias() = own.about_com - h * own.com.transpose();
    body.second_moment.diagonal().array() += h.dot(own.com);
  }

  M.setZero(n, n);
  for (int i = n - 1; i >= 0; --i) {
    // The force that gives joint i a unit acceleration is carried by every joint j before it.
    const auto& [S, m, h, I] = bodies[i];
    const Force f{m * S.linear + S.angular.cross(h), I * S.angular + h.cross(S.linear)};
    for (int j = i; j >= 0; j = joints[j].parent) M(i, j) = M(j, i) = dot(bodies[j].S, f);

    if (joints[i].parent < 0) continue;
    CompositeBody& parent = bodies[joints[i].parent];
    parent.mass += m;
    parent.first_moment += h;
    parent.second_moment += I;
  }
}

Matrix mass_matrix(const RobotModel& model, const Vector& q) {
  Matrix M;
  mass_matrix(model, q, M);
  return M;
}

}  // namespace armlab
