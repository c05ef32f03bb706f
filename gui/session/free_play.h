#pragma once

// The user's hand in a run: steering the robot, and pulling at bodies.

#include <memory>

#include "armlab/episode.h"

namespace armlab::gui {

/// Where the user wants the robot.
struct Steering {
  Vector q;
  std::vector<bool> suction;  ///< One per cup.
};

/// Glides from the robot's present pose to wherever `steering` says, under the scene's PD law and
/// within the joints' speed limits.
std::unique_ptr<Controller> make_steered(const Briefing& briefing,
                                         std::shared_ptr<const Steering> steering);

/// The frames that IK can move: the scene's tools first.
std::vector<int> movable_frames(const Scene& scene);

/// Joint values near q that bring a frame to X_WF, or as close as they can. With closed chains,
/// only its position counts.
IkResult reach_for(const Scene& scene, const Pose& X_WB, int frame, const Pose& X_WF, bool oriented,
                   const Vector& q);

/// A damped spring from a point on a link to a point in the world.
struct Pull {
  BodyId body = 0;
  int link = 0;
  Vector3 grip = Vector3::Zero();  ///< In the link's frame.
  Vector3 anchor = Vector3::Zero();

  /// For the next step.
  void apply(Episode& episode) const;
};

/// False for scenery, and for a fixed robot's base.
bool can_move(const SceneBody& body, int link);

}  // namespace armlab::gui
