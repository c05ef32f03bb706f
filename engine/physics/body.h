#pragma once

#include <BulletDynamics/Featherstone/btMultiBody.h>

#include <memory>
#include <optional>
#include <vector>

#include "armlab/world.h"
#include "engine/math/tree_matrix.h"
#include "engine/physics/bullet_types.h"
#include "engine/physics/gears.h"

namespace armlab::physics {

/// The share of a position error that a constraint undoes in one step.
inline constexpr double error_reduction = 0.2;

/// The motion of one coordinate at unit speed, in world axes, at the base's centre of mass.
struct Screw {
  btVector3 angular;
  btVector3 linear;
};

/// One rigid piece of a body: the base, or what a joint carries. Welded links are one part.
/// Its frame P is Bullet's: at the centre of mass, along the principal axes.
struct Part {
  btTransform X_WP = btTransform::getIdentity();
  btTransform X_PS = btTransform::getIdentity();  ///< The model's frame for this piece.
  double mass = 0;
  btVector3 moments = zero_vector;
  double reach = 0;     ///< No point of its shapes is further from the model's frame.
  double odometer = 0;  ///< No point of its shapes has travelled further.
};

/// A joint's motor, and the solver's impulses on it, which seed the next step.
struct JointDrive {
  std::optional<Motor> motor;
  double motor_impulse = 0;
  double friction_impulse = 0;
  double lower_stop_impulse = 0;
  double upper_stop_impulse = 0;
  double mimic_impulse = 0;
};

/// Scratch space for Bullet's articulated-body algorithm.
struct Workspace {
  btAlignedObjectArray<btScalar> scalars;
  btAlignedObjectArray<btVector3> vectors;
  btAlignedObjectArray<btMatrix3x3> matrices;
};

/// A model as a Bullet multibody. Its coordinates are the angular and linear velocity of a free
/// base, then the joints. Part 0 is the base, and part j + 1 is what joint j carries.
class Body {
 public:
  Body(BodyId id, ModelPtr model, const BodyOptions& options);

  BodyId id() const { return id_; }
  const BodyOptions& options() const { return options_; }
  const ModelPtr& model() const { return model_; }
  /// The same tree with other masses or surfaces. The state is kept; multibody() is a new one.
  void replace_model(ModelPtr model);
  btMultiBody& multibody() { return *multibody_; }

  bool fixed() const { return base_size_ == 0; }
  int size() const { return base_size_ + model_->dof(); }
  int coordinate(int joint) const { return base_size_ + joint; }
  int part_of(int link) const { return model_->mount(link).joint + 1; }
  Part& part(int index) { return parts_[index]; }
  const Part& part(int index) const { return parts_[index]; }
  /// The coordinates that move a part.
  std::span<const int> movers(int part) const;
  /// The velocity that a coordinate at unit speed gives to a point that it carries.
  btVector3 point_velocity(int coordinate, const btVector3& point) const {
    const Screw& screw = screws_[coordinate];
    return screw.linear + screw.angular.cross(point - parts_[0].X_WP.getOrigin());
  }
  const btVector3& angular_velocity(int coordinate) const { return screws_[coordinate].angular; }

  btTransform link_pose(int link) const;
  BodyState link_state(int link) const;
  const Vector& q() const { return q_; }
  const Vector& qd() const { return qd_; }
  /// Of all coordinates, as the last step left them.
  const std::vector<double>& velocity() const { return velocity_; }
  double kinetic_energy() const;
  double potential_energy(const Vector3& gravity) const;

  void reset_base(const BodyState& state);
  void reset_joints(const Vector& q, const Vector& qd);
  void apply_wrench(int link, const Vector3& force, const Vector3& point, const Vector3& torque);

  /// A step: Bullet's unconstrained motion, the solver's impulses, then the new positions.
  void accelerate(const btVector3& gravity, double dt, Workspace& workspace);
  std::span<const double> free_velocity() const;
  /// Replaces a generalised impulse by the change of velocity that it makes: (M + dt D)⁻¹ p.
  /// Mimic joints take their share.
  void respond(double* impulse);
  bool has_gears() const { return !gears_.empty(); }
  /// Changes a velocity so that mimic joints follow their leaders, and make up for any lag.
  void engage_gears(double* velocity);
  /// Notes what the mimic joints passed on, given the step's other impulses.
  void record_gears(const double* impulse);
  void advance(const double* velocity, double dt);

  Vector torques;  ///< As commanded, within the effort limits.
  Vector applied_torques;
  Vector passive_torques;
  std::vector<JointDrive> drives;

 private:
  /// Mass, first moment and rotational inertia at the base's centre of mass, in world axes.
  struct Composite {
    double mass;
    btVector3 moment;
    btMatrix3x3 inertia;
  };

  void build_multibody();
  void read_state();
  void move_part(Part& part, const btTransform& X_WP);
  void factorize_inertia();
  btVector3 gyroscopic_correction(double dt) const;
  void respond_as_one_piece(double* impulse) const;
  Screw twist_at(int part, const btVector3& point) const;

  BodyId id_;
  ModelPtr model_;
  BodyOptions options_;
  int base_size_;
  std::unique_ptr<btMultiBody> multibody_;
  std::vector<Part> parts_;
  std::vector<Screw> screws_;
  Vector q_;
  Vector qd_;
  std::vector<double> velocity_;

  double dt_ = 0;
  double inverse_mass_ = 0;  ///< Of the base alone.
  btVector3 inverse_moments_ = zero_vector;
  TreeMatrix inertia_;
  Gears gears_;
  bool factorized_ = false;
  std::vector<Composite> composites_;
};

}  // namespace armlab::physics
