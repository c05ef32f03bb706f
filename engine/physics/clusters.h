#pragma once

#include <span>
#include <vector>

#include "engine/physics/collisions.h"

namespace armlab::physics {

/// Moving bodies that touch no moving body outside, with their contacts.
struct Cluster {
  std::vector<Body*> bodies;
  std::vector<Touch> touches;
};

/// Cuts a large world into clusters of a few dozen bodies. Taken through a step one after another,
/// each stays in the processor's cache from the first stage to the last.
class Clusters {
 public:
  static constexpr std::size_t enough_bodies = 32;

  /// Bodies and touches keep their order within a cluster. Valid until the next call.
  std::span<const Cluster> split(std::span<Body* const> moving, std::span<const Touch> touches);

 private:
  int root_of(BodyId body);

  std::vector<int> parents_;     ///< By BodyId: a forest of the bodies that touch.
  std::vector<int> cluster_of_;  ///< Likewise.
  std::vector<Cluster> clusters_;
};

}  // namespace armlab::physics
