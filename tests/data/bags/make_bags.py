"""Writes the sample bags with the `rosbags` package, a writer independent of armlab's reader."""

from pathlib import Path
from typing import Any

import numpy as np
from rosbags.rosbag1 import Writer
from rosbags.typesys import Stores, get_typestore

STORE = get_typestore(Stores.ROS1_NOETIC)
NAMES = [f"iiwa_joint_{i}" for i in range(7, 0, -1)]  # Not in the robot's order.
START_NS = 1_700_000_000 * 10**9


def make(kind: str, *fields: Any) -> Any:
    return STORE.types[kind.replace("/", "/msg/")](*fields)


def header(stamp_ns: int) -> Any:
    return make("std_msgs/Header", 0, make("builtin_interfaces/Time", *divmod(stamp_ns, 10**9)), "")


def pose(t: float) -> np.ndarray:
    return np.array([0.1 * i * (1 - np.cos(t)) for i in range(7, 0, -1)])


def command(times: list[float], sign: float = 1) -> Any:
    none = np.array([])
    points = [
        make(
            "trajectory_msgs/JointTrajectoryPoint",
            sign * pose(t),
            np.zeros(7),
            none,
            none,
            make("builtin_interfaces/Duration", int(t), round(t % 1 * 1e9)),
        )
        for t in times
    ]
    return make("trajectory_msgs/JointTrajectory", header(0), NAMES, points)


def state(t: float, names: list[str], q: np.ndarray) -> Any:
    stamp = header(START_NS + round(t * 1e9))
    return make("sensor_msgs/JointState", stamp, names, q, np.array([]), np.array([]))


def write(name: str, messages: list[tuple[str, float, Any]], compression: str = "") -> None:
    path = Path(__file__).with_name(name)
    path.unlink(missing_ok=True)
    writer = Writer(path)
    writer.chunk_threshold = 2000
    if compression:
        writer.set_compression(Writer.CompressionFormat[compression])
    with writer:
        topics = {}
        for topic, t, message in messages:
            kind = message.__msgtype__
            if topic not in topics:
                topics[topic] = writer.add_connection(topic, kind, typestore=STORE)
            writer.write(
                topics[topic], START_NS + round(t * 1e9), STORE.serialize_ros1(message, kind)
            )


states = []
for k in range(11):
    states.append(("/joint_states", k / 5 + 0.01, state(k / 5, NAMES, pose(k / 5))))
    states.append(("/joint_states", k / 5 + 0.02, state(k / 5, ["finger"], np.array([0.02]))))
write("states_bz2.bag", states, "BZ2")
write("states_lz4.bag", states, "LZ4")
write(
    "commands.bag",
    [
        ("/chatter", 0, make("std_msgs/String", "hello")),
        ("/command", 1, command([1.5, 3, 4.5])),
        ("/command", 4.25, command([2], -1)),
    ],
)
