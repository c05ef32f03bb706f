#include <cstddef>

#include "armlab/dynamics.h"
#include "armlab/kinematics.h"
#include "tests/support/robots.h"

// Eigen and operator new both end in malloc, so this program counts the calls of that.
// A sanitizer has a malloc of its own, which must stay in place.
#if defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
#define ARMLAB_SANITIZED
#endif
#endif
#if defined(__GLIBC__) && !defined(ARMLAB_SANITIZED) && !defined(__SANITIZE_ADDRESS__) && \
    !defined(__SANITIZE_THREAD__)

namespace {
thread_local long allocations = 0;
}

extern "C" void* __libc_malloc(std::size_t size);
extern "C" void* malloc(std::size_t size) noexcept {
  ++allocations;
  return __libc_malloc(size);
}

namespace armlab::test {
namespace {

TEST(Dynamics, AllocatesNothingAfterTheFirstCall) {
  Random random(1);
  const RobotModel model = random_tree(random, 60);
  const Vector q = random_vector(random, model.dof());
  Vector tau, qdd;
  Matrix M, J;
  std::vector<Pose> poses;
  const auto count = [&] {
    const long before = allocations;
    forward_kinematics(model, q, 59);
    link_poses(model, q, poses);
    jacobian(model, q, 59, J);
    jacobian_dot_qd(model, q, q, 59);
    inverse_dynamics(model, q, q, q, earth_gravity(), tau);
    forward_dynamics(model, q, q, tau, earth_gravity(), qdd);
    mass_matrix(model, q, M);
    kinetic_energy(model, q, q);
    potential_energy(model, q);
    return allocations - before;
  };
  EXPECT_GT(count(), 0);
  EXPECT_EQ(count(), 0);
}

}  // namespace
}  // namespace armlab::test

#endif
