#pragma once

#include <string>

namespace armlab::bench {

/// RNEA, CRBA and ABA on the iiwa14, ours and KDL's.
void time_dynamics();

/// IK of reachable poses from the middle of the joints' ranges, ours and KDL's.
void time_ik(int poses, int kdl_poses);

/// A task's episode at seed 0, whole and its physics alone. Writes the scene and the planned
/// motion as JSON, for the peers to follow.
void time_episode(const std::string& task, const std::string& motion_file);

/// A step of 10, 100 and 1,000 separate boxes at rest.
void time_resting_bodies();

}  // namespace armlab::bench
