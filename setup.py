"""Has CMake build the extension.

OEDO_AXISYMMETRIC=ON in the environment adds the finite-element engine. OEDO_BUILD names a build folder that is already
configured with OEDO_PYTHON=ON for this interpreter, to save compiling again.
"""

import os
import re
import subprocess
import sys
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

SOURCE = Path(__file__).resolve().parent


def cmake(*words: str | Path) -> None:
    try:
        subprocess.run(["cmake", *words], check=True)
    except (OSError, subprocess.CalledProcessError) as error:
        raise SystemExit(f"{error}\nIf a package is missing, run: scripts/install-packages build python") from error


class BuildWithCMake(build_ext):  # type: ignore[misc]
    def build_extension(self, extension: Extension) -> None:
        folder = os.environ.get("OEDO_BUILD", self.build_temp)
        if "OEDO_BUILD" not in os.environ:
            cmake(
                *("-S", SOURCE, "-B", folder, "-G", "Ninja", "-DOEDO_PYTHON=ON", "-DOEDO_PROGRAM=OFF"),
                f"-DPython_EXECUTABLE={sys.executable}",
                f"-DOEDO_AXISYMMETRIC={os.environ.get('OEDO_AXISYMMETRIC', 'OFF')}",
            )
        cmake("--build", folder, "--target", "oedo_extension", "--parallel", str(os.cpu_count() or 1))
        package = Path(self.get_ext_fullpath(extension.name)).resolve().parent
        cmake("--install", folder, "--component", "python", "--strip", "--prefix", package)


setup(
    version=re.findall(r"project\(oedo VERSION (\S+)", (SOURCE / "CMakeLists.txt").read_text())[0],
    ext_modules=[Extension("oedo._core", sources=[])],
    cmdclass={"build_ext": BuildWithCMake},
    options={"build": {"build_base": "build-python"}},
)
