"""Push, worked: come down behind the cube, drive it along a curve with the flat of the hand, and
let go. A cube stays square against a flat hand, so it follows the hand round a gentle curve.

armlab gui push --controller FILE.py shows the run.
"""

import numpy as np

import armlab

HAND = "LHAND"
PALM = 0.0285  # From the hand's frame to its flat face.
HOVER = 0.04  # From the table up to the hand's frame, which leaves 5 mm under the wrist.
RUN_UP = 0.015
OVER = 0.1  # High enough to pass over the cube.


class Plan:
    def __init__(self, briefing: armlab.Briefing):
        self.briefing = briefing
        cube = briefing.bodies[briefing.body_id("cube")]
        self.half = cube.shapes[0].size[0] / 2
        self.table = cube.start[2, 3] - self.half
        start, target = cube.start[:2, 3], briefing.parameters["target"][:2]
        yaw = armlab.rpy_from_rotation(cube.start[:3, :3])[2]

        curve = cube_path(start, yaw, target)
        behind = self.hand_pose(start, yaw, back=RUN_UP)
        moves = {
            "approach": [self.hand_pose(start, yaw, back=RUN_UP, up=OVER)],
            "lower": [self.hand_pose(start, yaw, back=RUN_UP, up=OVER / 2), behind],
            "push": [self.hand_pose(*place) for place in curve],
            "let go": [self.hand_pose(*curve[-1], back=RUN_UP)],
        }

        q = briefing.q_start
        self.motions = []
        for phase, poses in moves.items():
            points = [q]
            for pose in poses:
                q = self.joints_for(pose, near=q)
                points.append(q)
            # Gently while pushing, or the cube would slide on when the hand stops.
            acceleration = np.full(len(q), 1.0 if phase == "push" else 4.0)
            motion = armlab.time_path(points, 0.9 * briefing.robot.max_speed, acceleration)
            self.motions.append((phase, motion))

    def hand_pose(
        self, cube: armlab.Array, yaw: float, back: float = 0, up: float = 0
    ) -> armlab.Array:
        """The hand against the back of a cube at this place, in the world."""
        X_WC = armlab.make_pose([*cube, self.table], [0, 0, yaw])
        return X_WC @ armlab.make_pose([-self.half - PALM - back, 0, HOVER + up])

    def joints_for(self, X_WH: armlab.Array, near: armlab.Array) -> armlab.Array:
        target = armlab.IkTarget(HAND, np.linalg.inv(self.briefing.base) @ X_WH)
        result = armlab.solve_ik(self.briefing.robot, [target], near)
        if not result.solved:
            raise RuntimeError(f"the hand cannot reach {X_WH[:3, 3]}: {result.status}")
        return result.q

    def act(self, observation: armlab.Observation, command: armlab.Command) -> None:
        t = observation.time
        for phase, motion in self.motions:
            if t < motion.duration:
                command.phase, command.reference = phase, motion.at(t)
                return
            t -= motion.duration
        command.phase, command.reference = "rest", armlab.Setpoint(command.reference.q)
        command.finished = True


def cube_path(
    start: armlab.Array, yaw: float, target: armlab.Array
) -> list[tuple[armlab.Array, float]]:
    """The cube's places and headings along a cubic that leaves the way the cube faces."""
    dx, dy = target - start
    length, bearing = np.hypot(dx, dy), np.arctan2(dy, dx)
    arrival = bearing + (bearing - yaw) / 2
    curve = armlab.Trajectory.cubic_spline(
        [0, length],
        [start, target],
        start_speed=[np.cos(yaw), np.sin(yaw)],
        end_speed=[np.cos(arrival), np.sin(arrival)],
    )
    samples = [curve.at(s) for s in np.linspace(0, length, 30)]
    return [(sample.q, np.arctan2(sample.qd[1], sample.qd[0])) for sample in samples]
