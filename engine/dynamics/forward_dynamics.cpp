// The articulated-body algorithm, with each body's quantities in its joint's frame.

#include <fmt/format.h>

#include "armlab/dynamics.h"
#include "armlab/error.h"
#include "engine/dynamics/spatial.h"

namespace armlab {
namespace spatial {
namespace {

/// The inertia felt at a body while the joints beyond it give way: the 6 × 6 matrix [M H; Hᵀ I].
struct ArticulatedInertia {
  Matrix3 M;
  Matrix3 H;
  Matrix3 I;

  static ArticulatedInertia of(const Inertia& body) {
    const Vector3 h = body.mass * body.com;
    return {body.mass * Matrix3::Identity(), -skew(h),
            body.about_com + h.dot(body.com) * Matrix3::Identity() - h * body.com.transpose()};
  }

  Force operator*(const Motion& a) const {
    return {M * a.linear + H * a.angular, H.transpose() * a.linear + I * a.angular};
  }

  /// Its product with the joint's motion S.
  Force column(const JointFrame& joint) const {
    return joint.slides ? Force{M.col(2), H.row(2)} : Force{H.col(2), I.col(2)};
  }

  /// Takes away a bᵀ.
  void subtract(const Force& a, const Force& b) {
    M.noalias() -= a.linear * b.linear.transpose();
    H.noalias() -= a.linear * b.angular.transpose();
    I.noalias() -= a.angular * b.angular.transpose();
  }

  /// Adds a child's inertia: turned into this frame's axes, then shifted to its origin.
  void add(const Placement& X_PC, const ArticulatedInertia& child) {
    const Matrix3& R = X_PC.R;
    const Matrix3 turned_M = R * child.M * R.transpose();
    const Matrix3 turned_H = R * child.H * R.transpose();
    Matrix3 shifted_H;
    for (int k = 0; k < 3; ++k)
      shifted_H.row(k) = turned_H.row(k) + X_PC.p.cross(turned_M.col(k)).transpose();
    M += turned_M;
    H += shifted_H;
    I.noalias() += R * child.I * R.transpose();
    for (int k = 0; k < 3; ++k) {
      I.col(k) += X_PC.p.cross(shifted_H.col(k));
      I.row(k) += X_PC.p.cross(turned_H.col(k));
    }
  }
};

struct ArticulatedBody {
  Placement X;  ///< In its parent's frame.
  Motion v;
  Motion c;  ///< The acceleration that the velocities alone add across its joint.
  Motion a;
  ArticulatedInertia IA;
  Force pA;         ///< The force needed to keep it from accelerating.
  Force U_over_D;   ///< U = IA S, and D = Sᵀ U.
  double u_over_D;  ///< u = τ - Sᵀ pA.
};

[[noreturn, gnu::noinline]] void refuse_massless_joint(const RobotModel& model, int joint) {
  throw Error(fmt::format(
      "{}: joint \"{}\" moves no inertia of its own at this pose, so its acceleration is "
      "undefined; give link \"{}\" a mass and an inertia",
      model.name(), model.joint(joint).name, model.link(model.segment(joint).link).name));
}

}  // namespace
}  // namespace spatial

[[gnu::flatten]] void forward_dynamics(const RobotModel& model, const Vector& q, const Vector& qd,
                                       const Vector& tau, const Vector3& gravity, Vector& qdd) {
  using namespace spatial;
  require_joint_values(model, q, "q");
  require_joint_values(model, qd, "qd");
  require_joint_values(model, tau, "tau");
  const int n = model.dof();
  const JointFrame* joints = JointFrames::of(model).joints.data();
  ArticulatedBody* bodies = scratch<ArticulatedBody>(n + 1) + 1;  // The root is body -1.
  bodies[-1].v = Motion::zero();
  bodies[-1].a = {-gravity, Vector3::Zero()};

  // Outwards: velocities, and each body as if it were alone.
  for (int i = 0; i < n; ++i) {
    const JointFrame& joint = joints[i];
    ArticulatedBody& body = bodies[i];
    body.X = joint.at(q[i]);
    body.v = to_child(body.X, bodies[joint.parent].v);
    body.c = cross_joint(body.v, joint, qd[i]);
    along(joint, body.v) += qd[i];
    body.IA = ArticulatedInertia::of(joint.inertia);
    body.pA = cross(body.v, joint.inertia * body.v);
  }

  // Inwards: a parent feels its child, less the direction in which the joint gives way.
  for (int i = n - 1; i >= 0; --i) {
    const JointFrame& joint = joints[i];
    ArticulatedBody& body = bodies[i];
    const Force U = body.IA.column(joint);
    const double D = along(joint, U);
    if (D <= 0) refuse_massless_joint(model, i);
    body.U_over_D = U * (1 / D);
    body.u_over_D = (tau[i] - along(joint, body.pA)) * (1 / D);
    if (joint.parent < 0) continue;
    body.IA.subtract(U, body.U_over_D);
    ArticulatedBody& parent = bodies[joint.parent];
    parent.IA.add(body.X, body.IA);
    parent.pA = parent.pA + to_parent(body.X, body.pA + body.IA * body.c + U * body.u_over_D);
  }

  // Outwards: accelerations.
  qdd.resize(n);
  for (int i = 0; i < n; ++i) {
    ArticulatedBody& body = bodies[i];
    body.a = to_child(body.X, bodies[joints[i].parent].a) + body.c;
    qdd[i] = body.u_over_D - dot(body.a, body.U_over_D);
    along(joints[i], body.a) += qdd[i];
  }
}

Vector forward_dynamics(const RobotModel& model, const Vector& q, const Vector& qd,
                        const Vector& tau, const Vector3& gravity) {
  Vector qdd;
  forward_dynamics(model, q, qd, tau, gravity, qdd);
  return qdd;
}

}  // namespace armlab
