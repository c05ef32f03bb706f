// The recursive Newton-Euler algorithm, with each body's quantities in its joint's frame.

#include "armlab/dynamics.h"
#include "engine/dynamics/spatial.h"

namespace armlab {
namespace {

struct NewtonEulerBody {
  Placement X;  ///< In its parent's frame.
  spatial::Motion v;
  spatial::Motion a;
  spatial::Force f;
};

}  // namespace

[[gnu::flatten]] void inverse_dynamics(const RobotModel& model, const Vector& q, const Vector& qd,
                                       const Vector& qdd, const Vector3& gravity, Vector& tau) {
  using namespace spatial;
  require_joint_values(model, q, "q");
  require_joint_values(model, qd, "qd");
  require_joint_values(model, qdd, "qdd");
  const int n = model.dof();
  const JointFrame* joints = JointFrames::of(model).joints.data();
  NewtonEulerBody* bodies = scratch<NewtonEulerBody>(n + 1) + 1;  // The root is body -1.

  // Accelerating the root upwards has the same effect as gravity on every body.
  bodies[-1].v = Motion::zero();
  bodies[-1].a = {-gravity, Vector3::Zero()};

  // Outwards: each body's motion, and the force that this motion needs.
  for (int i = 0; i < n; ++i) {
    const JointFrame& joint = joints[i];
    NewtonEulerBody& body = bodies[i];
    body.X = joint.at(q[i]);
    body.v = to_child(body.X, bodies[joint.parent].v);
    body.a = to_child(body.X, bodies[joint.parent].a) + cross_joint(body.v, joint, qd[i]);
    along(joint, body.v) += qd[i];
    along(joint, body.a) += qdd[i];
    body.f = joint.inertia * body.a + cross(body.v, joint.inertia * body.v);
  }

  // Inwards: a joint carries the forces of all the bodies beyond it.
  tau.resize(n);
  for (int i = n - 1; i >= 0; --i) {
    tau[i] = along(joints[i], bodies[i].f);
    if (joints[i].parent < 0) continue;
    Force& parent = bodies[joints[i].parent].f;
    parent = parent + to_parent(bodies[i].X, bodies[i].f);
  }
}

Vector inverse_dynamics(const RobotModel& model, const Vector& q, const Vector& qd,
                        const Vector& qdd, const Vector3& gravity) {
  Vector tau;
  inverse_dynamics(model, q, qd, qdd, gravity, tau);
  return tau;
}

Vector gravity_torque(const RobotModel& model, const Vector& q, const Vector3& gravity) {
  const Vector at_rest = Vector::Zero(model.dof());
  return inverse_dynamics(model, q, at_rest, at_rest, gravity);
}

}  // namespace armlab
