#include "engine/physics/vacuum_cup.h"

#include <fmt/format.h>

#include <algorithm>

#include "armlab/error.h"
#include "engine/math/angles.h"

namespace armlab::physics {
namespace {

constexpr double touching_gap = 5e-5;
constexpr double lip_flex = 0.35;     ///< How far the rim bends to meet a curve, in radii.
constexpr double lip_damping = 5e-3;  ///< Damping over stiffness, in s.
constexpr int rim_probes = 8;

}  // namespace

VacuumCup::VacuumCup(const Cup& cup, Body& body) : cup_(cup), body_(&body) {
  for (const auto& [name, value] : {std::pair{"radius", cup.radius},
                                    {"max_force", cup.max_force},
                                    {"max_tilt", cup.max_tilt},
                                    {"stiffness", cup.stiffness},
                                    {"friction", cup.friction}}) {
    if (!(value > 0) || !std::isfinite(value)) {
      throw Error(fmt::format("the cup on \"{}\": {} is {}; give a number above 0",
                              body.model()->link(cup.link).name, name, value));
    }
  }
}

void VacuumCup::set_suction(bool on) {
  state_.suction = on;
  if (on) return;
  let_go();
  leaking_ = false;
}

void VacuumCup::let_go() {
  seal_.reset();
  state_ = {.suction = state_.suction};
}

std::optional<RayHit> VacuumCup::surface_under_lip(Collisions& collisions,
                                                   const std::vector<Contact>& contacts) const {
  const btTransform X_WC = body_->link_pose(cup_.link);
  const double flex = lip_flex * cup_.radius;
  const auto probe = [&](double x, double y) {
    return collisions.ray_cast(X_WC * btVector3(x, y, -flex), X_WC * btVector3(x, y, flex),
                               cup_.body);
  };

  std::optional<RayHit> centre = probe(0, 0);
  const Vector3 axis = to_eigen(X_WC.getBasis().getColumn(2));
  if (!centre || -centre->normal.dot(axis) < std::cos(cup_.max_tilt)) return std::nullopt;
  double gap = centre->distance - flex;
  for (int k = 0; k < rim_probes; ++k) {
    const double angle = 2 * pi * k / rim_probes;
    const auto rim = probe(cup_.radius * std::cos(angle), cup_.radius * std::sin(angle));
    if (!rim || rim->body != centre->body || rim->link != centre->link) return std::nullopt;
    gap = std::min(gap, rim->distance - flex);
  }
  const bool pressed = std::ranges::any_of(contacts, [&](const Contact& contact) {
    const Vector3 from_centre = contact.point_a - to_eigen(X_WC.getOrigin());
    return contact.between(cup_.body, centre->body) && from_centre.norm() < 1.1 * cup_.radius;
  });
  return gap <= touching_gap || pressed ? centre : std::nullopt;
}

void VacuumCup::try_to_seal(Collisions& collisions,
                            const std::vector<std::unique_ptr<Body>>& bodies,
                            const std::vector<Contact>& contacts) {
  if (!state_.suction || seal_) return;
  const std::optional<RayHit> surface = surface_under_lip(collisions, contacts);
  leaking_ = leaking_ && surface;
  if (!surface || leaking_) return;
  Body& held = *bodies[surface->body];
  seal_.emplace(Seal{surface->link,
                     held.link_pose(surface->link).inverseTimes(body_->link_pose(cup_.link)),
                     Coupling(held, *body_, 6)});
  state_.sealed = true;
  state_.held = held.id();
}

bool VacuumCup::cushions(const Collider& a, const Collider& b) const {
  const auto is_cup = [&](const Collider& one) {
    return one.body == body_ && one.part == body_->part_of(cup_.link);
  };
  const auto is_held = [&](const Collider& one) {
    return one.body == seal_->lip.a && one.link == seal_->link;
  };
  return seal_ && ((is_cup(a) && is_held(b)) || (is_cup(b) && is_held(a)));
}

// The spring acts on the state at the end of the step: p = -dt (k (x + dt v) + c v).
void VacuumCup::add_rows(double dt, Solver& solver) {
  if (!seal_) return;
  Coupling& lip = seal_->lip;
  const btTransform cup = body_->link_pose(cup_.link);
  const btTransform slack = lip.a->link_pose(seal_->link) * seal_->X_LC;
  const int held_part = lip.a->part_of(seal_->link);
  const int cup_part = body_->part_of(cup_.link);
  lip.set_linear_rows(0, held_part, slack.getOrigin(), cup_part, slack.getOrigin());
  lip.set_angular_rows(3, held_part, cup_part);

  const double lag = lip_damping + dt;
  const Matrix3 twist = to_eigen(cup * slack.inverse()).linear();
  lip.target << to_eigen(cup.getOrigin() - slack.getOrigin()) / lag, rotation_vector(twist) / lag;
  const double tilt_stiffness = cup_.stiffness * cup_.radius * cup_.radius / 2;
  lip.softness.head<3>().setConstant(1 / (dt * lag * cup_.stiffness));
  lip.softness.tail<3>().setConstant(1 / (dt * lag * tilt_stiffness));
  solver.add(lip);
}

bool VacuumCup::breaks(double dt) {
  if (!seal_) return false;
  const Vector3 force = seal_->lip.impulse.head<3>() / dt;
  const Vector3 moment = seal_->lip.impulse.tail<3>() / dt;
  const Vector3 axis = to_eigen(body_->link_pose(cup_.link).getBasis().getColumn(2));

  // What the pull leaves of the vacuum presses the lip onto the surface. That must supply the
  // friction against shear and twist, and keep the rim from lifting on one side.
  const double pressure = cup_.max_force + force.dot(axis);
  const double slip = std::hypot(force.cross(axis).norm(), moment.dot(axis) / cup_.radius);
  if (slip <= cup_.friction * pressure && moment.cross(axis).norm() <= cup_.radius * pressure) {
    state_.force = force;
    return false;
  }
  let_go();
  leaking_ = true;
  return true;
}

}  // namespace armlab::physics
