"""A submission's own process. It is told the briefing and the observations, and sends commands.

python -m armlab._submission DESCRIPTOR FILE MEGABYTES PART
"""

import os
import pickle
import resource
import socket
import sys
from pathlib import Path
from typing import Any, NoReturn

import numpy as np

from armlab import _core, _files
from armlab._channel import Channel, Kind
from armlab._workers import die_with_parent
from armlab.records import Briefing, Command, Setpoint

_LARGEST_FILE = 64 << 20


def _limit(kind: int, value: int) -> None:
    ceiling = resource.getrlimit(kind)[1]
    value = value if ceiling == resource.RLIM_INFINITY else min(value, ceiling)
    resource.setrlimit(kind, (value, value))


def _refuse_reference(*_: object) -> NoReturn:
    raise _core.Error("make_controller() is not allowed here: this part must be your own")


def _build(file: Path, part: str, briefing: Briefing) -> tuple[Any, list[str]]:
    """Where one part is asked for, only we may build a reference controller round it."""
    core: Any = _core
    make_reference = core.make_reference

    def once(*arguments: object) -> object:
        core.make_reference = _refuse_reference
        return make_reference(*arguments)

    if part:
        core.make_reference = _refuse_reference
    _files.seed_generators()
    loaded = _files.parts_of(_files.execute(file), file.name, part)
    if part and part != "controller":
        core.make_reference = once
    return loaded(briefing), list(loaded.parts)


def _serve(channel: Channel, file: Path, part: str, megabytes: int) -> None:
    briefing: Briefing = pickle.loads(channel.receive()[1])
    command = Command(np.zeros(briefing.robot.dof), reference=Setpoint(briefing.q_start))
    _limit(resource.RLIMIT_AS, megabytes << 20)
    controller, parts = _build(file, part, briefing)
    channel.send(Kind.READY, " ".join(parts).encode())
    observation = None
    while True:
        observation = _core.decode_observation(channel.receive()[1], observation)
        if controller.act(observation, command) is not None:
            raise _core.Error("act() must return nothing; write command.torque = ... instead")
        channel.send(Kind.COMMAND, _core.encode_command(command))


def main(descriptor: str, file: str, megabytes: str, part: str) -> None:
    die_with_parent()
    _limit(resource.RLIMIT_CORE, 0)
    _limit(resource.RLIMIT_FSIZE, _LARGEST_FILE)
    os.set_inheritable(int(descriptor), False)
    channel = Channel(socket.socket(fileno=int(descriptor)), longest=sys.maxsize)
    os.chdir(Path(file).parent)
    channel.send(Kind.STARTED)
    reserve = bytearray(8 << 20)  # Room to report that memory has run out.
    try:
        _serve(channel, Path(file), part, int(megabytes))
    except BaseException as error:
        del reserve
        reason = _files.summary(error)
        if isinstance(error, MemoryError):
            reason = f"it needs more memory than the limit of {megabytes} MB: {reason}"
        details = _files.traceback_text(error).replace(f"{Path(file).absolute().parent}/", "")
        channel.send(Kind.FAILED, f"{reason}\n{details[-8000:]}".encode())


if __name__ == "__main__":
    main(*sys.argv[1:])
