#include "engine/io/version.h"

#include <LinearMath/btScalar.h>
#include <fmt/format.h>

namespace armlab {

static_assert(sizeof(btScalar) == sizeof(double), "armlab needs Bullet in double precision");

std::string armlab_version() { return ARMLAB_VERSION; }

std::string bullet_version() {
  return fmt::format("{}.{:02}", btGetVersion() / 100, btGetVersion() % 100);
}

}  // namespace armlab
