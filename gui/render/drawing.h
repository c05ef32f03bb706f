#pragma once

// What a picture holds, as plain solids and lines in the world. Nothing here knows of OpenGL.

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "gui/render/camera.h"
#include "gui/render/snapshot.h"

namespace armlab::gui {

/// A mesh, or a primitive of half-sizes `half` whose edges are rounded off by `rounding`.
/// A sphere is a capsule that is all rounding.
struct Solid {
  enum class Form { box, cylinder, capsule, cone, mesh };
  enum class Role {
    body,    ///< Casts a shadow.
    wall,    ///< Casts none, and is left out while it hides the scene.
    ghost,   ///< See-through, with bright edges.
    marker,  ///< Drawn over the scene.
  };

  Form form = Form::box;
  Role role = Role::body;
  Pose pose = Pose::Identity();
  Vector3 half = Vector3::Ones();
  double rounding = 0;
  Color color{};
  std::shared_ptr<const Mesh> mesh;
  std::string texture;
  BodyId body = -1;
  int link = 0;
};

struct Line {
  Polyline points;
  Color color{};
  float width = 2;  ///< In pixels of a 720-pixel picture.
};

struct Floor {
  double height = 0;
  bool solid = false;  ///< Otherwise the scene has no floor, and only the grid shows.
  std::optional<Color> color;
};

struct Drawing {
  std::vector<Solid> solids;
  std::vector<Line> lines;
  Floor floor;
  double light_azimuth = 0;
};

struct Overlays {
  bool goals = true;
  bool planned_paths = true;
  bool travelled_paths = true;
  bool contacts = true;
  bool frames = false;
  bool joint_axes = false;
  bool collision_shapes = false;  ///< In place of the visuals.

  bool operator==(const Overlays&) const = default;
};

/// The scene's bodies alone.
Drawing compose(const Scene& scene, const Snapshot& snapshot, bool collision_shapes = false);

/// The scene as this camera should see it, with overlays, and without the walls in the way.
Drawing compose(const Scene& scene, const Snapshot& snapshot, const Camera& camera,
                const Overlays& overlays);

/// A shape of a link at X_WL.
Solid solid_of(const Shape& shape, const Pose& X_WL);

/// The pose of each link of a body in the world.
std::vector<Pose> links_in_world(const RobotModel& model, const Snapshot::Body& state);

Eigen::AlignedBox3d bounds_of(const Solid& solid);
Eigen::AlignedBox3d bounds_of(const std::vector<Solid>& solids);

}  // namespace armlab::gui
