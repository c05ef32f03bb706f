"""armlab's plain values. Units are SI and radians, and a pose is a 4×4 array.

Wherever armlab takes an array it also takes a list. Whatever it returns is a copy.
"""

from __future__ import annotations

import math
import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal, NoReturn, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

if TYPE_CHECKING:
    from armlab._core import Mesh, RobotModel

Array: TypeAlias = NDArray[np.float64]
Color: TypeAlias = Sequence[float]
"""Red, green, blue and opacity, each from 0 to 1."""
Coordinate: TypeAlias = Literal["x", "y", "z", "roll", "pitch", "yaw", "elevation"]
GREY = (0.7, 0.7, 0.72, 1.0)


def _array(values: ArrayLike) -> Any:
    """A field whose default is a fresh array."""
    return field(default_factory=lambda: np.array(values, dtype=float))


def _unknown(kind: str, name: object, known: Sequence[str]) -> str:
    from armlab._core import unknown_name  # noqa: PLC0415 (the module imports this one)

    return unknown_name(kind, str(name), known)


# Models


@dataclass(slots=True, frozen=True, eq=False)
class Shape:
    """A solid, centred on `pose`. Cylinders and capsules lie along z; a plane faces +z."""

    type: Literal["box", "sphere", "cylinder", "capsule", "plane", "mesh"]
    size: Array = _array([0, 0, 0])
    """A box's full edge lengths."""
    radius: float = 0.0
    length: float = 0.0
    """A capsule's length leaves out its caps."""
    mesh: Mesh | None = None
    pose: Array = _array(np.eye(4))
    """In the link's frame."""
    color: Color = GREY
    texture: str = ""

    @staticmethod
    def box(size: ArrayLike, color: Color = GREY) -> Shape:
        return Shape("box", size=np.array(size, dtype=float), color=color)

    @staticmethod
    def sphere(radius: float, color: Color = GREY) -> Shape:
        return Shape("sphere", radius=radius, color=color)

    @staticmethod
    def cylinder(radius: float, length: float, color: Color = GREY) -> Shape:
        return Shape("cylinder", radius=radius, length=length, color=color)

    @staticmethod
    def capsule(radius: float, length: float, color: Color = GREY) -> Shape:
        return Shape("capsule", radius=radius, length=length, color=color)

    @staticmethod
    def plane(color: Color = GREY) -> Shape:
        return Shape("plane", color=color)


@dataclass(slots=True, frozen=True, eq=False)
class Inertia:
    """Mass properties in some frame."""

    mass: float = 0.0
    com: Array = _array([0, 0, 0])
    about_com: Array = _array(np.zeros((3, 3)))


@dataclass(slots=True, frozen=True)
class Mimic:
    """A joint follows another: q = multiplier · q[joint] + offset."""

    joint: int
    multiplier: float = 1.0
    offset: float = 0.0


@dataclass(slots=True, frozen=True, eq=False)
class Joint:
    """One degree of freedom. A continuous joint is a revolute one without limits."""

    name: str
    type: Literal["revolute", "prismatic"] = "revolute"
    axis: Array = _array([0, 0, 1])
    """A unit vector in the frame of the link that it moves."""
    lower: float = -math.inf
    upper: float = math.inf
    max_effort: float = math.inf
    """0 makes a passive joint."""
    max_speed: float = math.inf
    damping: float = 0.0
    friction: float = 0.0
    mimic: Mimic | None = None


@dataclass(slots=True, frozen=True, eq=False)
class Link:
    """A rigid part, and a frame. A tool frame is a link with no mass and no shapes."""

    name: str
    parent: int = -1
    """An earlier link; -1 for the root."""
    joint: int = -1
    """The joint to its parent; -1 where it is welded on."""
    origin: Array = _array(np.eye(4))
    """In the parent's frame, with the joint at zero."""
    inertia: Inertia = field(default_factory=Inertia)
    visuals: Sequence[Shape] = ()
    collisions: Sequence[Shape] = ()
    friction: float = 0.5
    restitution: float = 0.0


@dataclass(slots=True)
class LoadOptions:
    """How to read a robot's file."""

    scale: float = 1.0
    """Lengths grow by it and masses stay."""
    packages: dict[str, str | os.PathLike[str]] = field(default_factory=dict)
    """Folders for package://name."""
    xacro_arguments: dict[str, str] = field(default_factory=dict)
    repair_inertia: bool = False


# Inverse kinematics


@dataclass(slots=True, eq=False)
class IkTarget:
    """Where one frame should be, in the root link's frame."""

    frame: int | str
    pose: Array
    axes: Sequence[bool] = (True,) * 6
    """Which errors count: position along, then rotation about, the x, y and z axes of `pose`."""


@dataclass(slots=True)
class IkOptions:
    """`robust` has damping, joint limits and restarts; `pseudo_inverse` is the textbook's step."""

    method: Literal["robust", "pseudo_inverse"] = "robust"
    held_joints: Sequence[int | str] = ()
    """These keep their start values."""
    tolerance: float = 1e-7
    max_iterations: int = 100
    restarts: int = 100
    """0 stays on the branch of the start."""
    seed: int = 0


@dataclass(slots=True, eq=False)
class IkResult:
    """The solution, or else the nearest pose found."""

    status: Literal["solved", "unreachable", "outside_limits"]
    q: Array
    position_error: float = 0.0
    rotation_error: float = 0.0
    iterations: int = 0

    @property
    def solved(self) -> bool:
        return self.status == "solved"


# Control


@dataclass(slots=True, eq=False, init=False)
class Setpoint:
    """Position, speed and acceleration at one instant. What is left out is zero."""

    q: Array
    qd: Array
    qdd: Array

    def __init__(
        self, q: ArrayLike = (), qd: ArrayLike | None = None, qdd: ArrayLike | None = None
    ):
        self.q = np.array(q, dtype=float)
        self.qd = np.zeros(self.q.shape) if qd is None else np.array(qd, dtype=float)
        self.qdd = np.zeros(self.q.shape) if qdd is None else np.array(qdd, dtype=float)


@dataclass(slots=True, eq=False)
class Gains:
    """One value per joint, in the model's order."""

    kp: Array
    ki: Array
    kd: Array


@dataclass(slots=True)
class PdOptions:
    """With every switch off, the law is u = kp (q_ref - q) - kd q̇."""

    velocity_reference: bool = True
    integral: bool = False
    gravity_feedforward: bool = True
    inertia_feedforward: bool = True
    friction_feedforward: bool = True
    implicit_damping: bool = True
    """Damps the speed at the end of the step, by solving with M + dt Kd. Stable for any kd."""


@dataclass(slots=True, eq=False)
class ComputedTorqueOptions:
    """Kd = 2 · damping_ratio · √kp. Gravity is in the root link's frame."""

    kp: float = 100.0
    damping_ratio: float = 1.0
    friction_feedforward: bool = True
    time_step: float = 1e-3
    gravity: Array = _array([0, 0, -9.81])


@dataclass(slots=True, eq=False)
class TaskSpace:
    """The coordinates of a frame that a task is about, in the root link's frame."""

    frame: int | str
    coordinates: Sequence[Coordinate]
    """`elevation` is the angle of `tool_axis` above the x-y plane."""
    tool_axis: Array = _array([1, 0, 0])


@dataclass(slots=True, eq=False)
class Posture:
    """What the joints do with their spare freedom: q̈ = kp · weights · (q0 - q) - kd q̇."""

    q0: Array = _array([])
    weights: Array = _array([])
    kp: float = 100.0
    kd: float = 12.0


# The world


@dataclass(slots=True, eq=False)
class BodyState:
    """A frame's pose, the velocity of its origin and its angular velocity, all in the world."""

    pose: Array = _array(np.eye(4))
    linear_velocity: Array = _array([0, 0, 0])
    angular_velocity: Array = _array([0, 0, 0])

    @property
    def position(self) -> Array:
        return self.pose[:3, 3]

    @property
    def rotation(self) -> Array:
        return self.pose[:3, :3]


@dataclass(slots=True, frozen=True, eq=False)
class Contact:
    """Two points, one on each body. The forces are those of the last step, acting on a."""

    body_a: int
    body_b: int
    link_a: int
    link_b: int
    point_a: Array
    point_b: Array
    normal: Array
    """From b towards a."""
    distance: float
    """Negative where the bodies overlap."""
    normal_force: float
    friction_force: Array

    @property
    def force(self) -> Array:
        return self.normal_force * self.normal + self.friction_force


@dataclass(slots=True, frozen=True, eq=False)
class RayHit:
    """The first surface that a ray meets."""

    body: int
    link: int
    point: Array
    normal: Array
    distance: float
    color: Color


@dataclass(slots=True)
class Motor:
    """A joint motor that the solver drives. Without a position, it holds the velocity."""

    position: float | None = None
    velocity: float = 0.0
    max_effort: float = math.inf
    """The joint's own limit applies too."""
    position_gain: float = 0.1
    """The share of the position error closed in each step."""


@dataclass(slots=True)
class Cup:
    """A vacuum cup: a disc at the link's origin that looks along the link's +z."""

    body: int
    link: int
    radius: float = 0.008
    max_force: float = 10.0
    max_tilt: float = 0.17
    stiffness: float = 2e4
    friction: float = 1.0


@dataclass(slots=True, frozen=True, eq=False)
class CupState:
    """`held` is a body's id, or -1. `force` is the cup's on that body, in the world."""

    suction: bool
    sealed: bool
    held: int
    force: Array


@dataclass(slots=True, eq=False)
class Closure:
    """A ball joint that closes a kinematic chain. Each point is in its link's frame."""

    body_a: int
    link_a: int
    point_a: Array
    body_b: int
    link_b: int
    point_b: Array


@dataclass(slots=True, eq=False)
class RayCamera:
    """A pinhole camera that looks along its +z, with +x to the right and +y down."""

    link: int = -1
    """The link of body 0 that carries it; -1 for the world."""
    pose: Array = _array(np.eye(4))
    width: int = 160
    height: int = 120
    field_of_view: float = 0.8
    """From the picture's top to its bottom."""
    range: float = 10.0


@dataclass(slots=True, eq=False)
class View:
    """Where a rendered image is seen from. A distance of 0 fits the whole scene in."""

    target: Array = _array([0, 0, 0])
    distance: float = 0.0
    azimuth: float = 0.7
    elevation: float = 0.45


# Episodes


class Parameters(dict[str, Any]):
    """A scene's values by name: each a bool, a float, a string, an array or None."""

    def __missing__(self, name: str) -> NoReturn:
        raise KeyError(_unknown("parameter", name, list(self)))


@dataclass(slots=True, frozen=True, eq=False)
class Body:
    """A body's geometry. One that the scene hides has no name, no shapes and no pose."""

    name: str
    shapes: list[Shape]
    """In the body's frame."""
    start: Array
    fixed: bool


@dataclass(slots=True, eq=False)
class Briefing:
    """All that a controller is told before a run: no seed, and no object's mass or friction."""

    task: str
    parameters: Parameters
    """The goal, the options and the pass marks; `armlab list TASK` shows them."""
    robot: RobotModel
    base: Array
    """The pose of the robot's root link in the world."""
    q_start: Array
    tools: list[int]
    gains: Gains
    time_step: float
    gravity: Array
    """In the world."""
    bodies: list[Body]
    """By id. Body 0 is the robot, without shapes."""
    cups: list[Cup]
    closures: list[Closure]
    camera: RayCamera | None

    def body_id(self, name: str) -> int:
        from armlab._core import Error  # noqa: PLC0415

        names = [body.name for body in self.bodies]
        if name not in names:
            raise Error(_unknown("body", name, [known for known in names if known]))
        return names.index(name)


@dataclass(slots=True, eq=False)
class Command:
    """What a controller answers. It keeps its values from one step to the next."""

    torque: Array = _array([])
    """One per joint; clipped at the effort limits. From a Plan, it is a feed-forward."""
    finished: bool = False
    """The run ends once this is set and the judge sees all at rest."""
    phase: str = ""
    """A label for the trace and the timeline."""
    reference: Setpoint = field(default_factory=Setpoint)
    """What a Plan asks the law to follow. From a Controller, it is for the plots."""
    suction: Sequence[bool] = ()
    """One per cup; empty is all off."""
    take_picture: bool = False
    """For the next observation. This alone resets itself after each step."""


@dataclass(slots=True, frozen=True)
class Check:
    """One thing that the judge measures. It passes where value ≤ limit, or ≥ with `at_least`."""

    name: str
    value: float
    limit: float
    passed: bool
    unit: str
    at_least: bool
    throughout: bool
    """It must hold at every step, and `value` is the worst."""
    detail: str


@dataclass(slots=True, frozen=True)
class Phase:
    """When the controller's label changed."""

    name: str
    start: float


@dataclass(slots=True, frozen=True, eq=False)
class Goal:
    """Where a body, or else a frame of the robot, should end up in the world."""

    body: int
    link: int
    pose: Array
    oriented: bool


@dataclass(slots=True, frozen=True, eq=False)
class Result:
    """The judge's verdict, as in result.json."""

    task: str
    controller: str
    seed: int
    success: bool
    cause: str
    """The check that failed first, "diverged" or "controller"; empty after a success."""
    reason: str
    sim_time_s: float
    wall_time_s: float
    steps: int
    parameters: Parameters = field(repr=False)
    metrics: dict[str, float]
    checks: list[Check] = field(repr=False)
    phases: list[Phase] = field(repr=False)
    goals: list[Goal] = field(repr=False)
    warnings: list[str]
    disturbed: bool


# What the command line hands to the package. These are not public.


@dataclass(slots=True)
class SceneOptions:
    seed: int = 0
    set: dict[str, str] = field(default_factory=dict)
    robot: str = ""
    gains: str = ""
    load: LoadOptions = field(default_factory=LoadOptions)


@dataclass(slots=True)
class BatchCase:
    name: str
    target: str
    controller: str
    options: SceneOptions


@dataclass(slots=True, frozen=True)
class GradeRequest:
    submissions: str
    task: str
    first_seed: int
    last_seed: int
    options: SceneOptions
    out: str
    entry: str
    part: str
    points: float
    timeout: float
    step_timeout: float
    memory_mb: int
    jobs: int
    dask: str
    overwrite: bool
    json: bool
