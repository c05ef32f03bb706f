"""A whole controller for TASK: it turns each observation into joint torques.

armlab list TASK shows the goal's parameters; armlab gui TASK --controller FILE.py shows the run.
"""

import numpy as np

import armlab

KP = 400  # 1/s²
KD = 2 * np.sqrt(KP)


class Controller:
    def __init__(self, briefing: armlab.Briefing):
        # briefing.parameters holds the goal. For a start, this moves the first joint a little.
        self.robot = briefing.robot
        self.gravity = briefing.base[:3, :3].T @ briefing.gravity
        q_goal = briefing.q_start.copy()
        q_goal[0] += 0.1
        q_goal = np.clip(q_goal, self.robot.lower, self.robot.upper)
        self.trajectory = armlab.Trajectory.quintic(briefing.q_start, q_goal, duration=2)

    def act(self, observation: armlab.Observation, command: armlab.Command) -> None:
        """Computed torque, τ = M q̈ + C q̇ + g, once a millisecond."""
        q, qd = observation.q, observation.qd
        reference = self.trajectory.at(observation.time)
        qdd = reference.qdd + KD * (reference.qd - qd) + KP * (reference.q - q)
        command.torque = armlab.inverse_dynamics(self.robot, q, qd, qdd, self.gravity)
        command.torque += self.robot.damping * qd + self.robot.friction * np.sign(reference.qd)
        command.reference = reference
        command.finished = observation.time >= self.trajectory.duration
