"""Builds a wheel that needs no other library: build_wheel.py FOLDER [PIQP]

auditwheel bundles the shared libraries. Their licence notices come from their Debian packages.
PIQP is a folder with that solver's headers and licence.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from importlib import metadata
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
#: These are compiled into the module, so no library of theirs shows in the wheel.
COMPILED_IN = (
    "libboost-dev",
    "libcli11-dev",
    "libeigen3-dev",
    "libfast-float-dev",
    "libfmt-dev",
    "librange-v3-dev",
    "libsdp-dev",
    "nlohmann-json3-dev",
)


def output_of(*command: str | Path) -> str:
    # auditwheel looks for patchelf on the path, and pip has put it beside this Python.
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    environment = os.environ | {"PATH": path}
    return subprocess.check_output(command, text=True, env=environment)


def run_module(*arguments: str | Path) -> None:
    output_of(sys.executable, "-m", *arguments)


def only(folder: Path, pattern: str) -> Path:
    (found,) = folder.glob(pattern)
    return found


def package_of(bundled: Path) -> str:
    """auditwheel has put a hash into the name of the file."""
    name = re.sub(r"-[0-9a-f]{8}(?=\.)", "", bundled.name)
    return output_of("dpkg-query", "--search", f"*/{name}").split(":")[0]


def add_notices(unpacked: Path, piqp: Path | None) -> None:
    folder = only(unpacked, "*.dist-info") / "licenses"
    folder.mkdir(exist_ok=True)
    for package in {*map(package_of, unpacked.glob("conepass.libs/*")), *COMPILED_IN}:
        notice = Path("/usr/share/doc", package, "copyright").read_text(errors="replace")
        (folder / f"{package}.txt").write_text(notice)
        for text in Path("/usr/share/common-licenses").iterdir():
            if str(text) in notice:
                shutil.copy(text, folder)
    for file in metadata.files("nanobind") or []:
        if file.name == "LICENSE":
            shutil.copy(str(file.locate()), folder / "nanobind.txt")
    if piqp:
        shutil.copy(piqp / "LICENSE", folder / "piqp.txt")
        shutil.copy(only(piqp, "**/LDL_License.txt"), folder / "piqp-ldl.txt")


def main(destination: Path, piqp: Path | None = None) -> None:
    destination.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as name:
        plain, repaired, unpacked = (Path(name, step) for step in ("plain", "repaired", "unpacked"))
        found = [f"--config-settings=cmake.define.PIQP_INCLUDE_DIR={piqp}/include"] if piqp else []
        run_module("pip", "wheel", "--no-deps", *found, "--wheel-dir", plain, ROOT)
        run_module("auditwheel", "repair", "--wheel-dir", repaired, only(plain, "*.whl"))
        run_module("wheel", "unpack", "--dest", unpacked, only(repaired, "*.whl"))
        add_notices(only(unpacked, "*"), piqp)
        run_module("wheel", "pack", "--dest-dir", destination, only(unpacked, "*"))


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
