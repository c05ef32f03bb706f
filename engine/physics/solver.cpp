// The solver's loop. The rows themselves are in solver_rows.cpp.

#include "engine/physics/solver.h"

#include <algorithm>

namespace armlab::physics {
namespace {

/// An island is solved once a sweep changes no row's speed by more, in m/s or rad/s. What is left
/// does not add up: the next step starts from these impulses and goes on.
constexpr double converged = 1e-5;

}  // namespace

void Solver::begin(std::span<Body* const> moving, int body_count, double dt) {
  dt_ = dt;
  moving_ = moving;
  offsets_.resize(body_count);
  islands_.resize(body_count);
  residuals_.resize(body_count);
  velocity_.clear();
  for (const Body* body : moving) {
    offsets_[body->id()] = static_cast<int>(velocity_.size());
    islands_[body->id()] = body->id();
    const std::span<const double> free = body->free_velocity();
    velocity_.insert(velocity_.end(), free.begin(), free.end());
  }
  joints_.clear();
  contacts_.clear();
  couplings_.clear();
  active_.clear();
  jacobians_.clear();
  responses_.clear();
  joint_responses_.clear();
}

int Solver::island_of(int body) {
  while (islands_[body] != body) body = islands_[body] = islands_[islands_[body]];
  return body;
}

int Solver::join(const Body& a, const Body& b) {
  if (a.size() == 0) return b.id();
  if (b.size() == 0) return a.id();
  const int root = island_of(b.id());
  return islands_[island_of(a.id())] = root;
}

void Solver::warm_start() {
  gather_impulses();
  for (Body* body : moving_) {
    double* velocity = &velocity_[offsets_[body->id()]];
    double* impulse = &impulses_[offsets_[body->id()]];
    if (body->has_gears()) body->engage_gears(velocity);
    if (std::all_of(impulse, impulse + body->size(), [](double p) { return p == 0; })) continue;
    body->respond(impulse);
    for (int k = 0; k < body->size(); ++k) velocity[k] += impulse[k];
  }
}

void Solver::solve(int max_iterations) {
  warm_start();
  for (Active& row : active_) row.island = island_of(row.island);
  for (int iteration = 0; iteration < max_iterations && !active_.empty(); ++iteration) {
    for (const Active& row : active_) residuals_[row.island] = 0;
    for (const Active& row : active_) {
      const double change = row.kind == Active::Kind::contact ? relax(contacts_[row.index])
                            : row.kind == Active::Kind::joint ? relax(joints_[row.index])
                                                              : relax(*couplings_[row.index]);
      residuals_[row.island] = std::max(residuals_[row.island], change);
    }
    std::erase_if(active_, [&](const Active& row) { return residuals_[row.island] < converged; });
  }
  for (const ContactState& contact : contacts_) {
    btManifoldPoint& point = *contact.row.point;
    point.m_appliedImpulse = contact.impulse.x();
    point.m_appliedImpulseLateral1 = contact.impulse.y();
    point.m_appliedImpulseLateral2 = contact.impulse.z();
  }
  if (std::ranges::none_of(moving_, &Body::has_gears)) return;
  gather_impulses();
  for (Body* body : moving_) {
    if (body->has_gears()) body->record_gears(&impulses_[offsets_[body->id()]]);
  }
}

}  // namespace armlab::physics
