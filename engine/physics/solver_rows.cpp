// The three kinds of constraint: how each is set up, and how it is relaxed.

#include <algorithm>
#include <cmath>

#include "engine/physics/solver.h"

namespace armlab::physics {
namespace {

constexpr double negligible_speed = 1e-9;   ///< A row that is this close is left alone.
constexpr double allowed_overlap = 1e-5;    ///< Bullet sees two boxes touch only if they overlap.
constexpr double max_recovery_speed = 0.1;  ///< An overlap is undone gently, or it would bounce.
constexpr double min_bounce_speed = 0.05;   ///< Slower impacts stick, so that bouncing ends.

// Rigid contacts can carry one load in many ways, and at full steps the first point in the sweep
// takes most of it: a pad then presses off centre, and its grasp slips early. New points start
// with small steps instead, so that they take up the load together, as elastic surfaces do.
constexpr double first_share = 0.02;
constexpr double share_growth = 1.15;

/// The least speed at which a contact must open. Across a gap, it may close just that gap.
double opening_speed(double distance, double dt) {
  if (distance >= 0) return -distance / dt;
  return std::clamp(error_reduction * (-distance - allowed_overlap) / dt, 0.0, max_recovery_speed);
}

double speed_along(const Body& body, int part, const btVector3& point, const btVector3& direction) {
  double speed = 0;
  for (const int k : body.movers(part)) {
    speed += body.point_velocity(k, point).dot(direction) * body.velocity()[k];
  }
  return speed;
}

}  // namespace

// ---- Joints ----

void Solver::add(const JointRow& row) {
  const int first = offsets_[row.body->id()] + row.body->coordinate(0);
  *row.impulse = std::clamp(*row.impulse, row.lowest, row.highest);
  active_.push_back({Active::Kind::joint, static_cast<int>(joints_.size()), row.body->id()});
  joints_.push_back({row, first + row.joint});
}

void Solver::find_response(JointState& joint) {
  Body& body = *joint.row.body;
  joint.response = static_cast<int>(joint_responses_.size());
  joint_responses_.resize(joint_responses_.size() + body.size(), 0);
  double* response = &joint_responses_[joint.response];
  const int own = body.coordinate(joint.row.joint);
  response[own] = 1;
  body.respond(response);
  const double mobility = response[own];
  joint.mass = mobility > 0 ? 1 / mobility : 0;
}

double Solver::relax(JointState& joint) {
  const JointRow& row = joint.row;
  double& impulse = *row.impulse;
  const double shortfall = row.target - velocity_[joint.coordinate];
  if (std::abs(shortfall) < negligible_speed) return 0;
  if (impulse == (shortfall > 0 ? row.highest : row.lowest)) return 0;

  if (joint.response < 0) find_response(joint);
  if (joint.mass == 0) return 0;
  const double updated = std::clamp(impulse + joint.mass * shortfall, row.lowest, row.highest);
  const double change = updated - impulse;
  impulse = updated;
  double* velocity = &velocity_[offsets_[row.body->id()]];
  const double* response = &joint_responses_[joint.response];
  for (int k = 0, size = row.body->size(); k < size; ++k) velocity[k] += change * response[k];
  return std::abs(change) / joint.mass;
}

// ---- Contacts ----

void Solver::append_jacobian(const Body& body, int part, const btMatrix3x3& axes,
                             const btVector3& point) {
  for (const int k : body.movers(part)) {
    jacobians_.push_back({offsets_[body.id()] + k, axes * body.point_velocity(k, point)});
  }
}

void Solver::add(const ContactRow& row) {
  const btManifoldPoint& point = *row.point;
  const btVector3& normal = point.m_normalWorldOnB;
  // Both bodies are pushed at the same point, so that angular momentum is kept.
  const btVector3 middle = (point.m_positionWorldOnA + point.m_positionWorldOnB) / 2;
  const btVector3 place = row.body_b->size() == 0   ? point.m_positionWorldOnA
                          : row.body_a->size() == 0 ? point.m_positionWorldOnB
                                                    : middle;
  ContactState& contact = contacts_.emplace_back();
  contact.row = row;
  contact.impulse = {point.m_appliedImpulse, point.m_appliedImpulseLateral1,
                     point.m_appliedImpulseLateral2};
  contact.target = opening_speed(point.getDistance(), dt_);
  contact.share = point.getLifeTime() <= 1 && point.m_appliedImpulse == 0 ? first_share : 1;
  if (row.restitution > 0) {
    const double approach = speed_along(*row.body_b, row.part_b, place, normal) -
                            speed_along(*row.body_a, row.part_a, place, normal);
    if (approach > min_bounce_speed && approach * dt_ > point.getDistance()) {
      contact.target = std::max(contact.target, row.restitution * approach);
    } else if (approach < -min_bounce_speed) {
      contact.impulse.setZero();
    }
  }

  const btMatrix3x3 axes(normal, point.m_lateralFrictionDir1, point.m_lateralFrictionDir2);
  contact.jacobian.begin = static_cast<int>(jacobians_.size());
  append_jacobian(*row.body_a, row.part_a, axes, place);
  append_jacobian(*row.body_b, row.part_b, axes * -1.0, place);
  contact.jacobian.end = static_cast<int>(jacobians_.size());
  active_.push_back({Active::Kind::contact, static_cast<int>(contacts_.size()) - 1,
                     join(*row.body_a, *row.body_b)});
}

void Solver::find_response(ContactState& contact) {
  contact.response.begin = static_cast<int>(responses_.size());
  btMatrix3x3& W = contact.delassus = btMatrix3x3(zero_vector, zero_vector, zero_vector);
  for (Body* body : {contact.row.body_a, contact.row.body_b}) {
    const int size = body->size();
    const int offset = offsets_[body->id()];
    const auto for_own_entries = [&](const auto& visit) {
      for (int e = contact.jacobian.begin; e < contact.jacobian.end; ++e) {
        const int k = jacobians_[e].coordinate - offset;
        if (k >= 0 && k < size) visit(k, jacobians_[e].value);
      }
    };
    if (size == 0) continue;
    scratch_.assign(3 * static_cast<std::size_t>(size), 0);
    double* columns[] = {&scratch_[0], &scratch_[size], &scratch_[size + size]};
    for_own_entries([&](int k, const btVector3& value) {
      for (int axis = 0; axis < 3; ++axis) columns[axis][k] += value[axis];
    });
    for (double* column : columns) body->respond(column);
    for_own_entries([&](int k, const btVector3& value) {
      for (int axis = 0; axis < 3; ++axis) W[axis] += columns[axis][k] * value;
    });
    for (int k = 0; k < size; ++k) {
      responses_.push_back({offset + k, {columns[0][k], columns[1][k], columns[2][k]}});
    }
    if (contact.row.body_a == contact.row.body_b) break;
  }
  contact.response.end = static_cast<int>(responses_.size());

  // A mechanism with few joints cannot move the point in every direction.
  const double floor = 1e-9 * (W[0][0] + W[1][1] + W[2][2]) + 1e-30;
  for (int axis = 0; axis < 3; ++axis) W[axis][axis] += floor;
  contact.mass = W.inverse();
  const double spread = (W[1][1] - W[2][2]) / 2;
  contact.slip_mass =
      1 / ((W[1][1] + W[2][2]) / 2 + std::sqrt(spread * spread + W[1][2] * W[1][2]));
}

double Solver::relax(ContactState& contact) {
  btVector3 speed(-contact.target, 0, 0);
  for (int e = contact.jacobian.begin; e < contact.jacobian.end; ++e) {
    speed += jacobians_[e].value * velocity_[jacobians_[e].coordinate];
  }
  const btVector3 before = contact.impulse;
  if (before.x() == 0 && speed.x() >= 0) return 0;
  if (speed.length2() < negligible_speed * negligible_speed) return 0;
  if (contact.response.end == 0) find_response(contact);

  // Coulomb's law has three cases: the contact opens, sticks or slides.
  const btMatrix3x3& W = contact.delassus;
  const double friction = contact.row.friction;
  const auto sideways = [](const btVector3& p) { return p.y() * p.y() + p.z() * p.z(); };
  btVector3 after = zero_vector;
  if (speed.x() - W[0].dot(before) < 0) {
    after = before - contact.mass * speed;
    if (after.x() < 0 || sideways(after) > friction * friction * after.x() * after.x()) {
      // One step size for both tangents makes the friction end up exactly against the slip.
      after[0] = std::max(0.0, before.x() - speed.x() / W[0][0]);
      speed += W[0] * (after.x() - before.x());
      after[1] = before.y() - contact.slip_mass * speed.y();
      after[2] = before.z() - contact.slip_mass * speed.z();
      const double limit = friction * after.x();
      if (sideways(after) > limit * limit) {
        const double scale = limit / std::sqrt(sideways(after));
        after[1] *= scale;
        after[2] *= scale;
      }
    }
  }

  const btVector3 moved = (W * (after - before)).absolute();
  if (contact.share < 1) {
    after = before.lerp(after, contact.share);
    contact.share *= share_growth;
  }
  const btVector3 change = after - before;
  contact.impulse = after;
  for (int e = contact.response.begin; e < contact.response.end; ++e) {
    velocity_[responses_[e].coordinate] += responses_[e].value.dot(change);
  }
  return std::max({moved.x(), moved.y(), moved.z()});
}

// ---- Couplings ----

Coupling::Coupling(Body& first, Body& second, int rows)
    : a(&first),
      b(&second),
      transposed_jacobian(Matrix::Zero(a->size() + (a == b ? 0 : b->size()), rows)),
      target(Vector::Zero(rows)),
      softness(target),
      impulse(target),
      velocity(target) {}

void Coupling::set_linear_rows(int row, int part_a, const btVector3& point_a, int part_b,
                               const btVector3& point_b) {
  auto rows = transposed_jacobian.middleCols<3>(row);
  rows.setZero();
  const int offset = a == b ? 0 : a->size();
  for (const int k : a->movers(part_a)) rows.row(k) += to_eigen(a->point_velocity(k, point_a));
  for (const int k : b->movers(part_b)) {
    rows.row(offset + k) -= to_eigen(b->point_velocity(k, point_b));
  }
}

void Coupling::set_angular_rows(int row, int part_a, int part_b) {
  auto rows = transposed_jacobian.middleCols<3>(row);
  rows.setZero();
  const int offset = a == b ? 0 : a->size();
  for (const int k : a->movers(part_a)) rows.row(k) += to_eigen(a->angular_velocity(k));
  for (const int k : b->movers(part_b)) rows.row(offset + k) -= to_eigen(b->angular_velocity(k));
}

/// Visits each row of the transposed Jacobian with its place among all coordinates.
template <typename Visit>
void Solver::for_each_coordinate(const Coupling& coupling, const Visit& visit) const {
  const int size_a = coupling.a->size();
  for (int k = 0; k < size_a; ++k) visit(k, offsets_[coupling.a->id()] + k);
  for (int k = size_a; k < coupling.transposed_jacobian.rows(); ++k) {
    visit(k, offsets_[coupling.b->id()] + k - size_a);
  }
}

void Solver::add(Coupling& coupling) {
  const Matrix& Jt = coupling.transposed_jacobian;
  if (Jt.rows() == 0) return;
  coupling.response = Jt;
  for (Eigen::Index row = 0; row < Jt.cols(); ++row) {
    double* column = coupling.response.col(row).data();
    if (coupling.a->size() > 0) coupling.a->respond(column);
    if (Jt.rows() > coupling.a->size()) coupling.b->respond(column + coupling.a->size());
  }
  coupling.delassus.noalias() = Jt.transpose().lazyProduct(coupling.response);
  // The small extra term lets rows be redundant, as those of a hinge or a planar linkage are.
  coupling.delassus.diagonal().array() += 1e-8 * coupling.delassus.diagonal().maxCoeff() + 1e-30;
  coupling.delassus.diagonal() += coupling.softness;
  coupling.factors.compute(coupling.delassus);

  active_.push_back({Active::Kind::coupling, static_cast<int>(couplings_.size()),
                     join(*coupling.a, *coupling.b)});
  couplings_.push_back(&coupling);
}

double Solver::relax(Coupling& coupling) {
  coupling.change = coupling.target - coupling.softness.cwiseProduct(coupling.impulse);
  for_each_coordinate(coupling, [&](int k, int at) {
    coupling.change -= coupling.transposed_jacobian.row(k).transpose() * velocity_[at];
  });
  coupling.factors.solveInPlace(coupling.change);
  coupling.impulse += coupling.change;

  coupling.velocity.setZero();
  for_each_coordinate(coupling, [&](int k, int at) {
    const double step = coupling.response.row(k).dot(coupling.change);
    velocity_[at] += step;
    coupling.velocity += coupling.transposed_jacobian.row(k).transpose() * step;
  });
  return coupling.velocity.cwiseAbs().maxCoeff();
}

// ---- All of them ----

// Viscous damping acts on the speed at the end of the step, so it is stable however strong:
//   (M + dt D) (v - v_free) = impulses - dt D v_free.
void Solver::gather_impulses() {
  impulses_.assign(velocity_.size(), 0);
  for (const JointState& joint : joints_) impulses_[joint.coordinate] += *joint.row.impulse;
  for (const Coupling* coupling : couplings_) {
    for_each_coordinate(*coupling, [&](int k, int at) {
      impulses_[at] += coupling->transposed_jacobian.row(k).dot(coupling->impulse);
    });
  }
  for (const ContactState& contact : contacts_) {
    for (int e = contact.jacobian.begin; e < contact.jacobian.end; ++e) {
      impulses_[jacobians_[e].coordinate] += jacobians_[e].value.dot(contact.impulse);
    }
  }
  for (const Body* body : moving_) {
    for (int j = 0; j < body->model()->dof(); ++j) {
      const int k = body->coordinate(j);
      impulses_[offsets_[body->id()] + k] -=
          dt_ * body->model()->joint(j).damping * body->free_velocity()[k];
    }
  }
}

}  // namespace armlab::physics
