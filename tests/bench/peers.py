"""PyBullet and MuJoCo on armlab's scene, following armlab's planned motion with a NumPy PD."""

import ctypes
import json
import os
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Protocol

import mujoco
import numpy as np
import pybullet
from numpy.typing import NDArray

Array = NDArray[np.float64]
Motion = dict[str, Any]

BANDWIDTH = 150.0  # rad/s


@contextmanager
def silenced() -> Iterator[None]:
    """PyBullet's C code prints its warnings on standard output, where the table is."""
    saved = os.dup(1)
    with open(os.devnull, "w") as nowhere:
        os.dup2(nowhere.fileno(), 1)
    try:
        yield
    finally:
        ctypes.CDLL(None).fflush(None)
        os.dup2(saved, 1)
        os.close(saved)


class Simulator(Protocol):
    def reset(self) -> None: ...
    def state(self) -> tuple[Array, Array]: ...
    def gravity_torque(self, q: Array) -> Array: ...
    def mass_matrix(self) -> Array: ...
    def apply(self, torque: Array) -> None: ...
    def step(self) -> None: ...
    def object_position(self) -> Array: ...


class PyBullet:
    def __init__(self, motion: Motion) -> None:
        self.motion = motion
        if not pybullet.isConnected():
            pybullet.connect(pybullet.DIRECT)
        self.reset()

    def reset(self) -> None:
        motion = self.motion
        pybullet.resetSimulation()
        pybullet.setGravity(0, 0, -9.81)
        pybullet.setTimeStep(motion["time_step"])
        flags = pybullet.URDF_USE_INERTIA_FROM_FILE | pybullet.URDF_IGNORE_VISUAL_SHAPES
        flags |= pybullet.URDF_MERGE_FIXED_LINKS
        with silenced():
            self.robot = pybullet.loadURDF(motion["urdf"], useFixedBase=True, flags=flags)
        links = range(pybullet.getNumJoints(self.robot))
        names = [pybullet.getJointInfo(self.robot, i)[1].decode() for i in links]
        self.joints = [names.index(name) for name in motion["joints"]]
        if self.joints != sorted(self.joints):
            raise RuntimeError("PyBullet numbers the joints in another order")
        self.zeros = [0.0] * len(self.joints)
        for link in links:
            pybullet.changeDynamics(self.robot, link, lateralFriction=motion["robot_friction"])
        for joint, q in zip(self.joints, motion["q"][0], strict=True):
            pybullet.resetJointState(self.robot, joint, q)
        pybullet.setJointMotorControlArray(
            self.robot, self.joints, pybullet.VELOCITY_CONTROL, forces=self.zeros
        )
        for body in motion["bodies"]:
            self._add(body)

    def _add(self, body: Motion) -> None:
        boxes = body["boxes"]
        if len(boxes) == 1 and not any(boxes[0]["position"]):
            shape = pybullet.createCollisionShape(pybullet.GEOM_BOX, halfExtents=boxes[0]["half"])
        else:
            shape = pybullet.createCollisionShapeArray(
                [pybullet.GEOM_BOX] * len(boxes),
                halfExtents=[box["half"] for box in boxes],
                collisionFramePositions=[box["position"] for box in boxes],
            )
        index = pybullet.createMultiBody(body["mass"], shape, -1, body["position"], body["xyzw"])
        pybullet.changeDynamics(index, -1, lateralFriction=body["friction"])
        if body["mass"] > 0:
            pybullet.changeDynamics(index, -1, localInertiaDiagonal=body["inertia"])
            self.object = index

    def state(self) -> tuple[Array, Array]:
        states = pybullet.getJointStates(self.robot, self.joints)
        return np.array([s[0] for s in states]), np.array([s[1] for s in states])

    def gravity_torque(self, q: Array) -> Array:
        return np.array(
            pybullet.calculateInverseDynamics(self.robot, q.tolist(), self.zeros, self.zeros)
        )

    def mass_matrix(self) -> Array:
        return np.array(pybullet.calculateMassMatrix(self.robot, self.state()[0].tolist()))

    def apply(self, torque: Array) -> None:
        pybullet.setJointMotorControlArray(
            self.robot, self.joints, pybullet.TORQUE_CONTROL, forces=torque.tolist()
        )

    step = staticmethod(pybullet.stepSimulation)

    def object_position(self) -> Array:
        return np.array(pybullet.getBasePositionAndOrientation(self.object)[0])


class MuJoCo:
    def __init__(self, motion: Motion) -> None:
        spec = mujoco.MjSpec.from_file(motion["urdf"])
        spec.option.timestep = motion["time_step"]
        grip = next(body["friction"] for body in motion["bodies"] if body["mass"] > 0)
        for geom in spec.geoms:
            # No self-collision; and the robot's friction is the product, as it is in Bullet.
            geom.conaffinity = 0
            geom.priority = 1
            geom.friction[0] = motion["robot_friction"] * grip
        for body in motion["bodies"]:
            self._add(spec, body)
        self.model = spec.compile()
        self.data = mujoco.MjData(self.model)
        self.count = len(motion["joints"])
        if [self.model.joint(i).name for i in range(self.count)] != motion["joints"]:
            raise RuntimeError("MuJoCo numbers the joints in another order")
        self.start = motion["q"][0]
        self.forces = self.data.qfrc_applied[: self.count]
        self.reset()

    @staticmethod
    def _add(spec: Any, body: Motion) -> None:
        x, y, z, w = body["xyzw"]
        added = spec.worldbody.add_body(pos=body["position"], quat=[w, x, y, z])
        friction = [body["friction"], 0, 0]
        if body["mass"] > 0:
            added.add_freejoint()
        for box in body["boxes"]:
            added.add_geom(
                type=mujoco.mjtGeom.mjGEOM_BOX,
                size=box["half"],
                pos=box["position"],
                mass=body["mass"] / len(body["boxes"]),
                friction=friction,
            )

    def reset(self) -> None:
        mujoco.mj_resetData(self.model, self.data)
        self.data.qpos[: self.count] = self.start
        mujoco.mj_forward(self.model, self.data)

    def state(self) -> tuple[Array, Array]:
        return self.data.qpos[: self.count], self.data.qvel[: self.count]

    def gravity_torque(self, q: Array) -> Array:
        return np.array(self.data.qfrc_bias[: self.count])

    def mass_matrix(self) -> Array:
        columns = np.zeros((self.model.nv, self.model.nv))
        for column, unit in zip(columns, np.eye(self.model.nv), strict=True):
            mujoco.mj_mulM(self.model, self.data, column, unit)
        return columns[: self.count, : self.count]

    def apply(self, torque: Array) -> None:
        self.forces[:] = torque

    def step(self) -> None:
        mujoco.mj_step(self.model, self.data)

    def object_position(self) -> Array:
        return np.array(self.data.qpos[self.count : self.count + 3])


@dataclass
class Timing:
    loop_seconds: float
    physics_seconds: float
    object_moved: float


def follow(make: Callable[[Motion], Simulator], motion_file: Path, tries: int) -> Timing:
    """Times the whole loop; then its torques again, less what it costs to hand them over."""
    motion = json.loads(motion_file.read_text())
    simulator = make(motion)
    reference = list(zip(np.array(motion["q"]), np.array(motion["qd"]), strict=True))
    # Gains in proportion to the inertia keep an explicit PD stable at a step of 1 ms.
    inertia = simulator.mass_matrix()
    kp, kd = BANDWIDTH**2 * inertia, 2 * BANDWIDTH * inertia
    start = simulator.object_position()
    torques: list[Array] = []

    def loop() -> None:
        torques.clear()
        for q_ref, qd_ref in reference:
            q, qd = simulator.state()
            torques.append(kp @ (q_ref - q) + kd @ (qd_ref - qd) + simulator.gravity_torque(q))
            simulator.apply(torques[-1])
            simulator.step()

    def replay() -> None:
        for torque in torques:
            simulator.apply(torque)
            simulator.step()

    def hand_over() -> None:
        for torque in torques:
            simulator.apply(torque)

    def least_seconds(work: Callable[[], None]) -> float:
        seconds = []
        for _ in range(tries):
            simulator.reset()
            before = time.process_time()
            work()
            seconds.append(time.process_time() - before)
        return min(seconds)

    loop_seconds = least_seconds(loop)
    replay_seconds = least_seconds(replay)
    moved = float(np.linalg.norm(simulator.object_position() - start))
    return Timing(loop_seconds, replay_seconds - least_seconds(hand_over), moved)
