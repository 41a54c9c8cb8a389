"""A run's folder of pictures. Each is drawn once, by a child process whose crash harms nothing else."""

import hashlib
import os
import signal
import subprocess
import sys
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from pydantic import TypeAdapter

from heatmain.design.core.files import write_text
from heatmain.postprocess.pictures.scene import Scene

FOLDER = "pictures"
FAILURE_FILE = "failure.txt"
RENDERER = (sys.executable, "-m", "heatmain.postprocess.pictures.render")
START_UP_LIMIT_S = 120
PICTURE_LIMIT_S = 30
MEND = (
    "With no display, pyvista needs EGL and Mesa (on Debian or Ubuntu: "
    "apt-get install libegl1 libgl1-mesa-dri). The same command then draws the pictures and solves nothing."
)
MEND_LIBRARIES = "A library may be too old or too new: envs/requirements.txt has the tested versions."
ORDERS = TypeAdapter(dict[str, Scene])


@dataclass(frozen=True)
class Pictures:
    files: dict[str, Path]  # by the scene's name; those that could not be drawn are absent
    failure: str | None


def draw(scenes: Mapping[str, Scene], run_dir: Path) -> Pictures:
    """Draw the scenes that aren't in the folder yet, and remove pictures of earlier solutions."""
    folder = run_dir / FOLDER
    code = b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
    present = {name: scene for name, scene in scenes.items() if Path(scene.fields).is_file()}
    targets = {name: folder / f"{name}.{_stamp(scene, code)}.png" for name, scene in present.items()}
    missing = {str(target): present[name] for name, target in targets.items() if not target.exists()}
    failure = _render(missing) if missing else None
    if failure:
        write_text(folder / FAILURE_FILE, failure + "\n")
    else:
        (folder / FAILURE_FILE).unlink(missing_ok=True)
    if len(present) < len(scenes):
        failure = f"{failure or ''} The fields of some cases are no longer in their folders.".strip()
    for stale in set(folder.glob("*." + "[0-9a-f]" * 8 + ".png")) - set(targets.values()):
        stale.unlink(missing_ok=True)
    return Pictures({name: target for name, target in targets.items() if target.exists()}, failure)


def _stamp(scene: Scene, code: bytes) -> str:
    """Changes with the fields, the scene and the drawing code, but not when the run's folder is moved."""
    described = repr(replace(scene, fields="")).encode()
    return hashlib.sha256(code + described + Path(scene.fields).read_bytes()).hexdigest()[:8]


def _render(orders: dict[str, Scene]) -> str | None:
    """None if every picture was drawn, and otherwise the reason."""
    limit_s = START_UP_LIMIT_S + PICTURE_LIMIT_S * len(orders)
    try:
        child = subprocess.run(
            RENDERER, input=ORDERS.dump_json(orders), capture_output=True, timeout=limit_s, env=_environment()
        )
    except subprocess.TimeoutExpired:
        return f"The renderer gave no answer in {limit_s} s and was stopped. {MEND}"
    except OSError as error:
        return f"The renderer did not start: {error.strerror}."
    if child.returncode == 0:
        return None
    if child.returncode < 0:
        return f"The renderer crashed ({signal.strsignal(-child.returncode)}). {MEND}"
    if child.stdout.strip():
        return " ".join(child.stdout.decode(errors="replace").splitlines()[:3])
    last_words = child.stderr.decode(errors="replace").strip().splitlines()[-1:]
    reason = "".join(last_words)[:300] or "it gave no reason"
    ill_fitting = reason.startswith(("TypeError", "AttributeError"))  # no fault of the display's
    return f"The renderer failed: {reason}. {MEND_LIBRARIES if ill_fitting else MEND}"


def _environment() -> dict[str, str]:
    # One thread for Mesa's software rasteriser, since the job has one core.
    defaults = {"LP_NUM_THREADS": "0", "MPLBACKEND": "agg", "PYTHONIOENCODING": "utf-8"}
    return defaults | dict(os.environ)
