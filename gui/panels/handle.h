#pragma once

#include "gui/panels/workspace.h"

namespace armlab::gui {

/// The handle in the scene: a ball that moves across the picture, three arrows that move along
/// the world's axes and, where the orientation is kept, three rings that turn about them.
class HandleControl {
 public:
  /// Call these in this order in each frame where the handle shows. `origin` is the picture's
  /// corner on the screen.
  void place(const Workspace& work, const Snapshot& snapshot, const Camera& camera, ImVec2 origin);
  /// Returns whether the mouse is on a part of it.
  bool grab(const Vector2& mouse);
  void drag(Workspace& work, const Vector2& mouse);
  void draw(const Workspace& work, bool in_use) const;

 private:
  enum class Kind { ball, arrow, ring };
  struct Part {
    Kind kind = Kind::ball;
    int axis = 0;
    std::vector<Vector2> pixels;
  };

  void add_part(Kind kind, int axis, const Polyline& points);
  ImVec2 on_screen(const Vector2& pixel) const;
  /// Where the mouse's ray meets the plane or line in which the held part moves.
  std::optional<Vector3> point_under(const Vector2& mouse) const;

  Camera camera_{View{.distance = 1}, 1, 1};
  ImVec2 origin_;
  Pose base_ = Pose::Identity();
  Pose pose_ = Pose::Identity();
  Vector3 reached_ = Vector3::Zero();
  std::vector<Part> parts_;

  std::optional<Part> held_;
  Pose pose_when_grabbed_ = Pose::Identity();
  Vector2 mouse_when_grabbed_ = Vector2::Zero();
};

}  // namespace armlab::gui
