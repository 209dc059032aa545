"""One run of nodeselect or of a peer, each in a process of its own."""

import json
import os
import re
import signal
import subprocess
import sys
import tempfile
import threading
import time
from dataclasses import dataclass
from pathlib import Path

# A peer's limit leaves out starting Python and reading the file.
GRACE = 10.0


@dataclass
class Run:
    seconds: float
    mebibytes: float
    objective: float | None = None
    gap: float | None = None
    proved: bool = False


def ours(command: str) -> Run:
    """The time is that of the whole process."""
    output, seconds, mebibytes = _measure([os.environ["NODESELECT"], *command.split(), "--json"], 600)
    result = json.loads(output)
    return Run(seconds, mebibytes, result["objective"], result["gap"], result["status"] == "optimal")


def peer(name: str, command: str, limit: float, seed: int = 0) -> Run:
    """The time is that of the solve alone. A peer that ignores its limit is stopped, and has no objective."""
    script = str(Path(__file__).with_name("peers.py"))
    flags = ["--time-limit", str(limit), "--seed", str(seed)]
    output, _, mebibytes = _measure(
        [sys.executable, "-B", script, name, *command.split(), *flags], limit + GRACE
    )
    if not output:
        return Run(limit, mebibytes)
    seconds, objective, proved = json.loads(output.splitlines()[-1])
    return Run(seconds, mebibytes, objective, None, proved)


def generate(arguments: str, path: Path) -> None:
    with path.open("w") as file:
        subprocess.run([os.environ["NODESELECT"], "generate", *arguments.split()], stdout=file, check=True)


def _measure(command: list[str], patience: float) -> tuple[str, float, float]:
    """Standard output, which is empty if the command had to be stopped; seconds; and peak MiB."""
    print(*command[1:], file=sys.stderr)
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        start = time.perf_counter()
        child = subprocess.Popen(command, stdout=output, stderr=errors, start_new_session=True)
        alarm = threading.Timer(patience, os.killpg, (child.pid, signal.SIGKILL))
        peak = [0.0]
        threading.Thread(target=_follow_memory, args=(child.pid, peak), daemon=True).start()
        alarm.start()
        code = child.wait()
        seconds = time.perf_counter() - start
        alarm.cancel()
        output.seek(0)
        errors.seek(0)
        # Exit 4 is a time limit that came before any solution.
        if code not in (0, 4, -signal.SIGKILL):
            sys.exit(f"exit {code}: {errors.read()}")
        return "" if code < 0 else output.read(), seconds, peak[0]


def _follow_memory(pid: int, peak: list[float]) -> None:
    """A child's rusage starts from the size of its parent, so this reads the kernel's own high-water mark."""
    try:
        while mark := re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{pid}/status").read_text()):
            peak[0] = int(mark[1]) / 1024
            time.sleep(0.01)
    except OSError:
        pass
