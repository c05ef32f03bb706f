// The dynamics as a course derives them from the energies: sums over the bodies, not recursions.

#include <vector>

#include "armlab/dynamics.h"
#include "armlab/kinematics.h"
#include "engine/dynamics/spatial.h"

namespace armlab {

Matrix mass_matrix_from_jacobians(const RobotModel& model, const Vector& q) {
  const std::vector<Pose> poses = link_poses(model, q);
  Matrix M = Matrix::Zero(model.dof(), model.dof());
  for (int link = 0; link < std::ssize(poses); ++link) {
    const Inertia& inertia = model.link(link).inertia;
    const Matrix J = com_jacobian(model, q, link);
    const Eigen::Matrix3Xd Jv = J.topRows<3>();
    const Eigen::Matrix3Xd Jw = J.bottomRows<3>();
    const Matrix3 R = poses[link].linear();
    const Matrix3 I = R * inertia.about_com * R.transpose();
    M += inertia.mass * Jv.transpose().lazyProduct(Jv) +
         Jw.transpose().lazyProduct(I.lazyProduct(Jw));
  }
  return M;
}

// C_ij = Σ_k ½ (∂M_ij/∂q_k + ∂M_ik/∂q_j - ∂M_jk/∂q_i) q̇_k. A body adds S_iᵀ I S_j to M_ij, and a
// joint k moves what lies beyond it at the rate S_k ×, so the sum over k has a closed form in the
// body's velocity v:  S_iᵀ (I Ṡ_j + ½ (v ×* I S_j + S_j ×* I v - I (v × S_j))).
Matrix coriolis_matrix(const RobotModel& model, const Vector& q, const Vector& qd) {
  using namespace spatial;
  require_joint_values(model, qd, "qd");
  const int n = model.dof();
  const std::vector<JointFrame>& joints = JointFrames::of(model).joints;
  const Placement* X = place_joints(model, q);
  std::vector<Motion> S(n);
  std::vector<Motion> v(n);
  Matrix C = Matrix::Zero(n, n);
  for (int b = 0; b < n; ++b) {
    S[b] = joint_motion(joints[b], X[b]);
    v[b] = (joints[b].parent < 0 ? Motion::zero() : v[joints[b].parent]) + S[b] * qd[b];
    const Inertia I = to_parent(X[b], joints[b].inertia);
    for (int j = b; j >= 0; j = joints[j].parent) {
      const Motion S_dot = cross(v[j], S[j]);
      const Force f =
          I * S_dot + (cross(v[b], I * S[j]) + cross(S[j], I * v[b]) - I * cross(v[b], S[j])) * 0.5;
      for (int i = b; i >= 0; i = joints[i].parent) C(i, j) += dot(S[i], f);
    }
  }
  return C;
}

double kinetic_energy(const RobotModel& model, const Vector& q, const Vector& qd) {
  using namespace spatial;
  require_joint_values(model, qd, "qd");
  const std::vector<JointFrame>& joints = JointFrames::of(model).joints;
  const Placement* X = place_joints(model, q);
  Motion* v = scratch<Motion>(model.dof() + 1) + 1;  // The root is body -1.
  v[-1] = Motion::zero();
  double energy = 0;
  for (int i = 0; i < model.dof(); ++i) {
    v[i] = v[joints[i].parent] + joint_motion(joints[i], X[i]) * qd[i];
    energy += dot(v[i], to_parent(X[i], joints[i].inertia) * v[i]) / 2;
  }
  return energy;
}

double potential_energy(const RobotModel& model, const Vector& q, const Vector3& gravity) {
  const Placement* X = place_joints(model, q);
  Vector3 first_moment = model.base_inertia().mass * model.base_inertia().com;
  for (int i = 0; i < model.dof(); ++i) {
    const Inertia& body = JointFrames::of(model).joints[i].inertia;
    first_moment += body.mass * (X[i] * body.com);
  }
  return -gravity.dot(first_moment);
}

}  // namespace armlab
