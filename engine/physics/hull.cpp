#include "engine/physics/hull.h"

#include <LinearMath/btConvexHullComputer.h>

#include "engine/physics/bullet_types.h"

namespace armlab {

Mesh hull_of(const Mesh& mesh) {
  Mesh hull;
  if (mesh.vertices.empty()) return hull;
  btConvexHullComputer computer;
  computer.compute(mesh.vertices.front().data(), sizeof(Eigen::Vector3f),
                   static_cast<int>(mesh.vertices.size()), 0, 0);
  const auto corner = [&](int index) -> Eigen::Vector3f {
    return physics::to_eigen(computer.vertices[index]).cast<float>();
  };
  for (int face = 0; face < computer.faces.size(); ++face) {
    const btConvexHullComputer::Edge* const first = &computer.edges[computer.faces[face]];
    const Eigen::Vector3f a = corner(first->getSourceVertex());
    for (const auto* edge = first->getNextEdgeOfFace(); edge->getNextEdgeOfFace() != first;
         edge = edge->getNextEdgeOfFace()) {
      const Eigen::Vector3f b = corner(edge->getSourceVertex());
      const Eigen::Vector3f c = corner(edge->getTargetVertex());
      const int start = static_cast<int>(hull.vertices.size());
      hull.vertices.insert(hull.vertices.end(), {a, b, c});
      hull.normals.insert(hull.normals.end(), 3, (b - a).cross(c - a).normalized());
      hull.triangles.push_back({start, start + 1, start + 2});
    }
  }
  return hull;
}

}  // namespace armlab
