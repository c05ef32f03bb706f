#include "engine/physics/hull_volume.h"

#include <LinearMath/btConvexHullComputer.h>

#include <cmath>

namespace armlab {

double hull_volume(const Mesh& mesh) {
  if (mesh.vertices.size() < 4) return 0;
  btConvexHullComputer hull;
  hull.compute(mesh.vertices[0].data(), sizeof(Eigen::Vector3f),
               static_cast<int>(mesh.vertices.size()), 0, 0);
  const auto corner = [&](int index) { return hull.vertices[index] - hull.vertices[0]; };
  double volume = 0;
  for (int i = 0; i < hull.faces.size(); ++i) {
    const btConvexHullComputer::Edge* first = &hull.edges[hull.faces[i]];
    for (auto* edge = first->getNextEdgeOfFace(); edge != first; edge = edge->getNextEdgeOfFace()) {
      volume += corner(first->getSourceVertex())
                    .triple(corner(edge->getSourceVertex()), corner(edge->getTargetVertex()));
    }
  }
  return std::abs(volume) / 6;
}

}  // namespace armlab
