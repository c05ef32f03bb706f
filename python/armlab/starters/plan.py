"""A plan for TASK: it says where the joints should be, and armlab's PD law takes them there.

armlab list TASK shows the goal's parameters; armlab gui TASK --controller FILE.py shows the run.
"""

import numpy as np

import armlab


class Plan:
    def __init__(self, briefing: armlab.Briefing):
        # briefing.parameters holds the goal, and armlab.solve_ik() finds joint values for a pose.
        # For a start, this moves the first joint a little.
        robot = briefing.robot
        q_goal = briefing.q_start.copy()
        q_goal[0] += 0.1
        q_goal = np.clip(q_goal, robot.lower, robot.upper)
        self.trajectory = armlab.Trajectory.quintic(briefing.q_start, q_goal, duration=2)

    def act(self, observation: armlab.Observation, command: armlab.Command) -> None:
        command.reference = self.trajectory.at(observation.time)
        command.finished = observation.time >= self.trajectory.duration
