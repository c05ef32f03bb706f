"""How fast a PD controller written in NumPy runs: scripts/bench python

It sways the Nextage in the push scene, with contacts and the judge, for 10 simulated seconds.
"""

import time
from collections.abc import Callable

import numpy as np

import armlab

SECONDS = 10
ROUNDS = 7


class NumpyPd:
    """Sways every joint. The gains suit the plain law, which is unstable with a high kd."""

    def __init__(self, briefing: armlab.Briefing):
        self.robot, self.q_start = briefing.robot, briefing.q_start
        inertia = 1 / np.diag(np.linalg.inv(armlab.mass_matrix(self.robot, self.q_start)))
        self.kp, self.kd = 4000 * inertia, 130 * inertia

    def act(self, observation: armlab.Observation, command: armlab.Command) -> None:
        q = observation.q
        q_ref = self.q_start + 0.1 * np.sin(observation.time)
        gravity = armlab.gravity_torque(self.robot, q)
        command.torque = self.kp * (q_ref - q) - self.kd * observation.qd + gravity


def under_controller(episode: armlab.Episode) -> None:
    episode.run(NumpyPd)


def by_hand(episode: armlab.Episode) -> None:
    controller, command = NumpyPd(episode.briefing), armlab.Command()
    observation = episode.observation
    while not episode.done:
        controller.act(observation, command)
        observation = episode.step(command)


def in_cpp(episode: armlab.Episode) -> None:
    episode.run("hold")


def cpu_seconds(drive: Callable[[armlab.Episode], None]) -> float:
    episode = armlab.Episode("push", set={"time_limit": SECONDS}, record=False)
    start = time.process_time()
    drive(episode)
    used = time.process_time() - start
    result = episode.result()
    assert result.sim_time_s >= SECONDS, result.reason
    assert all(check.passed for check in result.checks if check.throughout), result.reason
    return used


if __name__ == "__main__":
    ways = {"NumPy PD": under_controller, "NumPy PD, stepped by hand": by_hand, "C++ PD": in_cpp}
    times = np.median([[cpu_seconds(way) for way in ways.values()] for _ in range(ROUNDS)], axis=0)
    print(f"{'':26}{'µs/step':>9}{'× real time':>13}{'× C++':>8}")
    for name, used in zip(ways, times, strict=True):
        print(f"{name:26}{used / SECONDS * 1e3:9.1f}{SECONDS / used:13.1f}{used / times[-1]:8.2f}")
