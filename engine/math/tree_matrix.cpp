#include "engine/math/tree_matrix.h"

#include <limits>

namespace armlab {

TreeMatrix::TreeMatrix(const std::vector<int>& parents) : inverse_pivots_(parents.size()) {
  for (int node = 0; node < size(); ++node) {
    if (const int parent = parents[node]; parent >= 0) {
      for (std::size_t k = starts_[parent]; k < starts_[parent + 1]; ++k) {
        const int ancestor = paths_[k];
        paths_.push_back(ancestor);
      }
    }
    paths_.push_back(node);
    starts_.push_back(paths_.size());
  }
  entries_.resize(paths_.size());
}

void TreeMatrix::factorize() {
  for (int node = size() - 1; node >= 0; --node) {
    double* own = &entries_[starts_[node]];
    const int* ancestors = &paths_[starts_[node]];
    const int depth = static_cast<int>(length(node)) - 1;
    const bool has_mass = own[depth] >= std::numeric_limits<double>::epsilon();
    const double inverse_pivot = inverse_pivots_[node] = has_mass ? 1 / own[depth] : 0;
    for (int level = depth - 1; level >= 0; --level) {
      const double factor = own[level] * inverse_pivot;
      double* above = &entries_[starts_[ancestors[level]]];
      for (int k = 0; k <= level; ++k) above[k] -= factor * own[k];
      own[level] = factor;
    }
  }
}

void TreeMatrix::solve(double* b) const {
  for (int node = size() - 1; node >= 0; --node) {
    const double value = b[node];
    if (value == 0) continue;
    for (std::size_t k = starts_[node]; k + 1 < starts_[node + 1]; ++k) {
      b[paths_[k]] -= entries_[k] * value;
    }
    b[node] = value * inverse_pivots_[node];
  }
  for (int node = 0; node < size(); ++node) {
    double value = b[node];
    for (std::size_t k = starts_[node]; k + 1 < starts_[node + 1]; ++k) {
      value -= entries_[k] * b[paths_[k]];
    }
    b[node] = value;
  }
}

}  // namespace armlab
