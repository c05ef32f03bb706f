#pragma once

#include <span>
#include <vector>

namespace armlab {

/// A symmetric matrix over the nodes of a tree, in which a node couples only to its ancestors and
/// descendants, as in a mass matrix. It factors as LᵀDL without fill-in (Featherstone, 2005).
class TreeMatrix {
 public:
  TreeMatrix() = default;
  /// Parents come before their children; -1 is none.
  explicit TreeMatrix(const std::vector<int>& parents);

  int size() const { return static_cast<int>(inverse_pivots_.size()); }

  /// The nodes from the root to `node`, which is the last; and the entries of its row for them.
  std::span<const int> path(int node) const { return {&paths_[starts_[node]], length(node)}; }
  std::span<double> row(int node) { return {&entries_[starts_[node]], length(node)}; }

  void factorize();
  /// Replaces b by x in A x = b. A node with a zero pivot has no mass to move, and stays still.
  void solve(double* b) const;

 private:
  std::size_t length(int node) const { return starts_[node + 1] - starts_[node]; }

  std::vector<std::size_t> starts_{0};
  std::vector<int> paths_;
  std::vector<double> entries_;
  std::vector<double> inverse_pivots_;
};

}  // namespace armlab
