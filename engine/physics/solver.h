#pragma once

#include <BulletCollision/NarrowPhaseCollision/btManifoldPoint.h>

#include <Eigen/Cholesky>
#include <vector>

#include "engine/physics/body.h"

namespace armlab::physics {

/// Brings a joint's speed to `target` by a bounded impulse.
struct JointRow {
  Body* body;
  int joint;
  double* impulse;  ///< The first guess, and then the answer.
  double target = 0;
  double lowest = -unlimited;
  double highest = unlimited;
};

/// A point of contact between parts of two bodies, with Coulomb friction.
struct ContactRow {
  Body* body_a;
  int part_a;
  Body* body_b;
  int part_b;
  btManifoldPoint* point;  ///< Its impulses are the first guess, and then the answer.
  double friction;
  double restitution;
};

/// Equalities that are solved together: J v + softness ∘ impulse = target.
struct Coupling {
  Coupling(Body& first, Body& second, int rows);

  /// Sets three rows to the velocity of a point of a, less that of a point of b.
  void set_linear_rows(int row, int part_a, const btVector3& point_a, int part_b,
                       const btVector3& point_b);
  void set_angular_rows(int row, int part_a, int part_b);

  Body* a;
  Body* b;
  Matrix transposed_jacobian;  ///< The coordinates of a, then those of b if it is another body.
  Vector target;
  Vector softness;
  Vector impulse;  ///< The first guess, and then the answer.

  // The solver's own.
  Matrix response;
  Matrix delassus;
  Eigen::LLT<Matrix> factors;
  Vector velocity;
  Vector change;
};

/// Finds a step's impulses by projected Gauss-Seidel, island by island.
///
/// Bullet's solver starts friction from zero in every step and stops at a fixed count, so resting
/// and grasped bodies creep. This one starts every row from its last impulse and stops once the
/// velocities agree. Most rows are then right from the start, and their response is never needed.
class Solver {
 public:
  /// Starts from the bodies' unconstrained velocities.
  void begin(std::span<Body* const> moving, int body_count, double dt);
  void add(const JointRow& row);
  void add(const ContactRow& row);
  void add(Coupling& coupling);
  void solve(int max_iterations);

  const double* velocity(const Body& body) const { return &velocity_[offsets_[body.id()]]; }

 private:
  /// One coordinate's part in the three rows of a contact: normal, then both tangents.
  struct Entry {
    int coordinate;
    btVector3 value;
  };
  struct Range {
    int begin = 0;
    int end = 0;
  };
  struct JointState {
    JointRow row;
    int coordinate;
    int response = -1;  ///< Its place in joint_responses_, once it has been needed.
    double mass = 0;
  };
  struct ContactState {
    ContactRow row;
    Range jacobian;
    Range response;
    btVector3 impulse;
    double target;
    btMatrix3x3 delassus;  ///< The point's change of velocity for a unit impulse.
    btMatrix3x3 mass;      ///< Its inverse.
    double slip_mass;      ///< A safe step for friction in any direction.
    double share;          ///< Of its full step that the next relaxation takes.
  };
  struct Active {
    enum class Kind { joint, coupling, contact } kind;
    int index;
    int island;
  };

  int island_of(int body);
  int join(const Body& a, const Body& b);
  void append_jacobian(const Body& body, int part, const btMatrix3x3& axes, const btVector3& point);
  void gather_impulses();
  void warm_start();

  void find_response(JointState& joint);
  void find_response(ContactState& contact);
  /// Each relaxes one constraint, and returns the change of its velocity.
  double relax(JointState& joint);
  double relax(ContactState& contact);
  double relax(Coupling& coupling);
  template <typename Visit>
  void for_each_coordinate(const Coupling& coupling, const Visit& visit) const;

  double dt_ = 0;
  std::span<Body* const> moving_;
  std::vector<int> offsets_;  ///< By BodyId: where its coordinates start.
  std::vector<int> islands_;  ///< By BodyId: a forest whose roots name the islands.
  std::vector<double> residuals_;
  std::vector<double> velocity_;
  std::vector<double> impulses_;

  std::vector<JointState> joints_;
  std::vector<ContactState> contacts_;
  std::vector<Coupling*> couplings_;
  std::vector<Active> active_;
  std::vector<Entry> jacobians_;
  std::vector<Entry> responses_;
  std::vector<double> joint_responses_;
  std::vector<double> scratch_;
};

}  // namespace armlab::physics
