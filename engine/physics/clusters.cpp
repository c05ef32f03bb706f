#include "engine/physics/clusters.h"

#include <algorithm>
#include <numeric>

namespace armlab::physics {

int Clusters::root_of(BodyId body) {
  while (parents_[body] != body) body = parents_[body] = parents_[parents_[body]];
  return body;
}

std::span<const Cluster> Clusters::split(std::span<Body* const> moving,
                                         std::span<const Touch> touches) {
  parents_.resize(moving.back()->id() + 1);
  cluster_of_.resize(parents_.size());
  std::iota(parents_.begin(), parents_.end(), 0);
  for (const Touch& touch : touches) {
    if (touch.mover_a < 0 || touch.mover_b < 0) continue;
    const int a = root_of(touch.mover_a);
    const int b = root_of(touch.mover_b);
    parents_[std::max(a, b)] = std::min(a, b);
  }

  for (Cluster& cluster : clusters_) {
    cluster.bodies.clear();
    cluster.touches.clear();
  }
  int last = 0;
  clusters_.resize(moving.size() / enough_bodies + 1);
  // A root has the lowest id of its tree, so it is placed before the others.
  for (Body* body : moving) {
    const int root = root_of(body->id());
    if (root == body->id() && clusters_[last].bodies.size() >= enough_bodies) ++last;
    cluster_of_[body->id()] = root == body->id() ? last : cluster_of_[root];
    clusters_[cluster_of_[body->id()]].bodies.push_back(body);
  }
  for (const Touch& touch : touches) {
    clusters_[cluster_of_[std::max(touch.mover_a, touch.mover_b)]].touches.push_back(touch);
  }
  return std::span(clusters_).first(last + 1);
}

}  // namespace armlab::physics
