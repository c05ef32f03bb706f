#include <kdl/chaindynparam.hpp>
#include <kdl/chainfdsolver_recursive_newton_euler.hpp>
#include <kdl/chainfksolverpos_recursive.hpp>
#include <kdl/chainidsolver_recursive_newton_euler.hpp>
#include <kdl/chainiksolverpos_nr_jl.hpp>
#include <kdl/chainiksolvervel_pinv.hpp>

#include "armlab/dynamics.h"
#include "armlab/ik.h"
#include "armlab/kinematics.h"
#include "engine/math/random.h"
#include "tests/bench/ours/work.h"
#include "tests/bench/timing.h"
#include "tests/support/kdl.h"

namespace armlab::bench {
namespace {

constexpr double ik_tolerance = 1e-5;

void time_kdl_dynamics(const RobotModel& model) {
  const int n = model.dof();
  const KDL::Chain chain = test::kdl_chain(model, model.segment(n - 1).link);
  const KDL::Vector gravity = test::to_kdl(earth_gravity());
  const KDL::Wrenches no_loads(chain.getNrOfSegments());
  KDL::ChainIdSolver_RNE inverse(chain, gravity);
  KDL::ChainFdSolver_RNE forward(chain, gravity);
  KDL::ChainDynParam terms(chain, gravity);
  KDL::JntArray q(n), qd(n), input(n), output(n);
  KDL::JntSpaceInertiaMatrix M(n);
  const auto solve = [&](auto& solver, const JointState& s) {
    q.data = s.q;
    qd.data = s.qd;
    input.data = s.qdd;
    solver.CartToJnt(q, qd, input, no_loads, output);
    return output(0);
  };
  time_algorithm("rnea.kdl", n, [&](const JointState& s) { return solve(inverse, s); });
  time_algorithm("aba.kdl", n, [&](const JointState& s) { return solve(forward, s); });
  time_algorithm("crba.kdl", n, [&](const JointState& s) {
    q.data = s.q;
    terms.JntToMass(q, M);
    return M(0, 2);
  });
}

/// Poses that random joint values reach, and one judge for every solver's answers.
class IkTrial {
 public:
  IkTrial(const std::string& robot, const std::string& frame_name)
      : model(load_robot(robot)),
        frame(model->link_index(frame_name)),
        lower(model->dof()),
        upper(model->dof()) {
    for (int i = 0; i < model->dof(); ++i) {
      lower[i] = model->joint(i).lower;
      upper[i] = model->joint(i).upper;
    }
  }

  template <typename Solver>
  void run(const std::string& name, int count, const Solver& solve) const {
    Random random(1);
    std::vector<Pose> poses(count);
    std::vector<Vector> answers(count);
    for (Pose& pose : poses) {
      const Vector q =
          lower.binaryExpr(upper, [&](double a, double b) { return random.uniform(a, b); });
      pose = forward_kinematics(*model, q, frame);
    }
    const double seconds = cpu_seconds([&] {
      for (int k = 0; k < count; ++k) answers[k] = solve(poses[k]);
    });
    double solved = 0;
    for (int k = 0; k < count; ++k) solved += meets(answers[k], poses[k]) ? 1 : 0;
    print_figure(name + ".seconds", seconds / count);
    print_figure(name + ".solved", solved / count);
  }

  const ModelPtr model;
  const int frame;
  Vector lower;
  Vector upper;

 private:
  /// Coordinate by coordinate, which is KDL's looser test.
  bool meets(const Vector& q, const Pose& wanted) const {
    const Pose X = forward_kinematics(*model, q, frame);
    const Vector3 turn = rotation_vector(wanted.linear() * X.linear().transpose());
    return (q.array() >= lower.array() && q.array() <= upper.array()).all() &&
           (X.translation() - wanted.translation()).cwiseAbs().maxCoeff() <= ik_tolerance &&
           turn.cwiseAbs().maxCoeff() <= ik_tolerance;
  }
};

void time_ik_of(const std::string& robot, const std::string& frame, int poses, int kdl_poses) {
  const IkTrial trial(robot, frame);
  const Vector middle = (trial.lower + trial.upper) / 2;
  trial.run(robot + ".armlab", poses, [&](const Pose& pose) {
    return solve_ik(*trial.model, {{trial.frame, pose}}, middle, {.tolerance = ik_tolerance}).q;
  });

  const std::vector<int> joints = trial.model->chain(trial.frame);
  const KDL::Chain chain = test::kdl_chain(*trial.model, trial.frame);
  KDL::ChainFkSolverPos_recursive forward(chain);
  KDL::ChainIkSolverVel_pinv step(chain);
  KDL::ChainIkSolverPos_NR_JL solver(chain, test::kdl_joints(trial.lower(joints)),
                                     test::kdl_joints(trial.upper(joints)), forward, step, 100,
                                     ik_tolerance);
  const KDL::JntArray start = test::kdl_joints(middle(joints));
  KDL::JntArray found = start;
  trial.run(robot + ".kdl", kdl_poses, [&](const Pose& pose) {
    solver.CartToJnt(start, test::to_kdl(pose), found);
    Vector q = middle;
    q(joints) = found.data;
    return q;
  });
}

}  // namespace

void time_dynamics() {
  const ModelPtr model = load_robot("iiwa14");
  const int n = model->dof();
  const Vector3 gravity = earth_gravity();
  Vector output;
  Matrix M;
  time_algorithm("rnea.armlab", n, [&](const JointState& s) {
    inverse_dynamics(*model, s.q, s.qd, s.qdd, gravity, output);
    return output[0];
  });
  time_algorithm("crba.armlab", n, [&](const JointState& s) {
    mass_matrix(*model, s.q, M);
    return M(0, 2);
  });
  time_algorithm("aba.armlab", n, [&](const JointState& s) {
    forward_dynamics(*model, s.q, s.qd, s.qdd, gravity, output);
    return output[0];
  });
  time_kdl_dynamics(*model);
}

void time_ik(int poses, int kdl_poses) {
  time_ik_of("nextage", "LARM_JOINT5_Link", poses, kdl_poses);
  time_ik_of("iiwa14", "iiwa_link_ee", poses, kdl_poses);
}

}  // namespace armlab::bench
