"""Models, kinematics, dynamics, trajectories and the World, through NumPy."""

import dataclasses
import pickle
from collections.abc import Callable
from typing import Any

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import armlab
from support import cli, cli_json, write


@pytest.fixture(scope="module")
def robot() -> armlab.RobotModel:
    return armlab.load_robot("iiwa14")


def state(robot: armlab.RobotModel) -> armlab.Array:
    return np.random.default_rng(1).uniform(-1, 1, (3, robot.dof))


def test_mechanics_match_the_plain_binary(robot: armlab.RobotModel) -> None:
    q, qd, qdd = state(robot)
    frame = robot.link_names[-1]
    given = {"joints": robot.joint_names, "q": q.tolist(), "qd": qd.tolist(), "qdd": qdd.tolist()}
    write("state.json", str(given).replace("'", '"'))
    printed = cli_json("calc", "iiwa14", "--frame", frame, "--state", "state.json", plain=True)
    assert_array_equal(armlab.jacobian(robot, q, frame), printed["jacobian"])
    assert_array_equal(armlab.mass_matrix(robot, q), printed["mass_matrix"])
    assert_array_equal(armlab.inverse_dynamics(robot, q, qd, qdd), printed["torque"])
    assert_array_equal(armlab.forward_kinematics(robot, q, frame)[:3, 3], printed["position"])


def test_the_terms_add_up_to_the_torque(robot: armlab.RobotModel) -> None:
    q, qd, qdd = state(robot)
    M, C = armlab.mass_matrix_from_jacobians(robot, q), armlab.coriolis_matrix(robot, q, qd)
    tau = M @ qdd + C @ qd + armlab.gravity_torque(robot, q)
    assert_allclose(armlab.forward_dynamics(robot, q, qd, tau), qdd, atol=1e-8)
    assert armlab.kinetic_energy(robot, q, qd) == pytest.approx(qd @ M @ qd / 2)


def test_lists_strided_arrays_and_other_number_types_are_taken(robot: armlab.RobotModel) -> None:
    q = np.arange(7.0)
    forms: list[Any] = [list(range(7)), q.astype(np.float32), q.repeat(2)[::2], q.astype(">f8")]
    for form in forms:
        assert_array_equal(armlab.mass_matrix(robot, form), armlab.mass_matrix(robot, q))
    R = armlab.rotation_from_rpy([0.1, 0.2, 0.3])
    assert_allclose(armlab.rpy_from_rotation(np.asfortranarray(R)), [0.1, 0.2, 0.3])


def test_ik_takes_names_and_reports_failure(robot: armlab.RobotModel) -> None:
    q, frame = state(robot)[0], robot.link_names[-1]
    goal = armlab.forward_kinematics(robot, q, frame)
    start = q + np.array([0, 0.3, 0, 0.3, 0.3, 0.3, 0.3])
    options = armlab.IkOptions(held_joints=[robot.joint_names[2]])
    result = armlab.solve_ik(robot, [armlab.IkTarget(frame, goal)], start, options)
    assert result.solved
    assert result.q[2] == start[2]
    assert_allclose(armlab.forward_kinematics(robot, result.q, frame), goal, atol=1e-6)
    far = armlab.IkTarget(frame, armlab.make_pose([5, 0, 0]))
    assert armlab.solve_ik(robot, [far], q).status == "unreachable"


def test_an_error_has_the_text_of_the_command_line() -> None:
    with pytest.raises(armlab.Error) as raised:
        armlab.load_robot("iiwa41")
    assert f"error: {raised.value}\n" == cli("tune", "iiwa41", "--out", "g.yaml", plain=True).stderr
    assert 'did you mean "iiwa14"' in str(raised.value)


@pytest.mark.parametrize(
    ("call", "text"),
    [
        (lambda r: armlab.mass_matrix(r, [0, 0]), "7"),
        (lambda r: armlab.mass_matrix(r, np.zeros((7, 1))), r"flat list.*shape \(7, 1\)"),
        (lambda r: armlab.mass_matrix(r, "q"), "not 'q'"),
        (lambda r: armlab.jacobian(r, np.zeros(7), 99), "no link 99"),
        (lambda r: armlab.jacobian(r, np.zeros(7), -1), "no link -1"),
        (lambda r: r.joint("elbow"), 'unknown joint "elbow"'),
        (lambda r: armlab.make_pose([1, 2]), "expected 3 numbers"),
        (lambda r: armlab.interpolate(np.eye(4), 2 * np.eye(4), 0.5), "make_pose"),
        (lambda r: armlab.solve_ik(r, [armlab.IkTarget(1, np.eye(3))], r.lower), "IkTarget.pose"),
        (lambda r: armlab.Mesh(np.eye(3), [[0, 1, 3]]), "vertex 3"),
        (lambda r: armlab.bounds(armlab.Shape("mesh")), "needs a mesh"),
        (lambda r: armlab.bounds(armlab.Shape("boxx")), 'did you mean "box"'),  # type: ignore[arg-type]
        (lambda r: armlab.World().body_state(0), "no body 0"),
        (lambda r: armlab.Trajectory.linear([0, 1], [[0]]), "times"),
    ],
)
def test_bad_input_is_explained(
    robot: armlab.RobotModel, call: Callable[[armlab.RobotModel], object], text: str
) -> None:
    with pytest.raises(armlab.Error, match=text):
        call(robot)


def test_a_model_can_be_pickled_and_rebuilt(robot: armlab.RobotModel) -> None:
    q = state(robot)[0]
    M = armlab.mass_matrix(robot, q)
    assert_array_equal(armlab.mass_matrix(pickle.loads(pickle.dumps(robot)), q), M)
    doubled = [
        dataclasses.replace(link, inertia=armlab.combined_inertia(link.inertia, link.inertia))
        for link in robot.links
    ]
    heavy = armlab.RobotModel("heavy", doubled, robot.joints)
    assert_allclose(armlab.mass_matrix(heavy, q), 2 * M, atol=1e-12)


def test_trajectories() -> None:
    quintic = armlab.Trajectory.quintic([0, 1], [2, 1], duration=2)
    assert_allclose(quintic.at(1).qd, [1.875, 0])
    assert quintic.then(armlab.Trajectory.linear([0, 1], [[2, 1], [3, 3]])).duration == 3
    timed = armlab.time_path([[0], [1], [3]], max_speed=[0.5], max_acceleration=[2])
    assert 0.45 < timed.peak_speed()[0] <= 0.5
    assert_allclose(timed.at(timed.duration).q, [3])


def test_a_box_falls_and_comes_to_rest() -> None:
    world = armlab.World()
    world.add_shape(armlab.Shape.plane(), 0, name="floor")
    box = world.add_shape(armlab.Shape.box([0.1] * 3), 2, armlab.make_pose([0, 0, 0.3]), name="box")
    earlier = world.body_state(box)
    world.step(100)
    assert world.body_state("box").linear_velocity[2] == pytest.approx(-0.981)
    world.step(900)
    assert earlier.position[2] == 0.3
    assert sum(c.normal_force for c in world.contacts()) == pytest.approx(2 * 9.81, rel=1e-3)
    hit = world.ray_cast([0, 0, 1], [0, 0, -1])
    assert hit is not None
    assert hit.body == box
    assert hit.distance == pytest.approx(0.9, abs=1e-3)


def test_pd_and_motors_drive_a_robot(robot: armlab.RobotModel) -> None:
    world = armlab.World()
    arm = world.add_model(robot, fixed_base=True)
    pd = armlab.PdController(robot, armlab.tune_gains(robot, settling_time=0.4))
    goal = armlab.Setpoint(np.full(7, 0.2))
    for _ in range(1500):
        q, qd = world.joint_positions(arm), world.joint_velocities(arm)
        world.set_joint_torques(arm, pd.torque(q, qd, goal))
        world.step()
    assert_allclose(world.joint_positions(arm), goal.q, atol=5e-3)

    world.set_joint_torques(arm, np.zeros(7))
    for name in robot.joint_names:
        world.set_motor(arm, name, armlab.Motor(position=-0.1))
    world.step(1000)
    assert_allclose(world.joint_positions(arm), -0.1, atol=1e-4)


def test_a_ray_camera_sees_colour_and_depth() -> None:
    world = armlab.World()
    world.add_shape(armlab.Shape.sphere(0.5, color=(1, 0, 0, 1)), 0, armlab.make_pose([0, 0, 2]))
    picture = world.take_picture(armlab.RayCamera(width=31, height=21))
    assert picture.color.shape == (21, 31, 3)
    assert picture.color[10, 15].tolist() == [255, 0, 0]
    assert picture.depth[10, 15] == pytest.approx(1.5, abs=1e-3)
    assert np.isinf(picture.depth[0, 0])
