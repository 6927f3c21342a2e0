"""Builds the two compiled cores. Where that fails, the package installs all the same and runs them interpreted."""

import os
import runpy
import sys
from pathlib import Path

from setuptools import Extension, find_packages, setup

ROOT = Path(__file__).parent
CORES = ("godelpy.machine", "godelpy.engine")
GCC_FLAGS = (
    "-O2",
    "-g0",
    "-fno-crossjumping",  # keep the jumps of a threaded loop apart
    "-fwrapv",  # hashes rely on wrapping
    "-fno-strict-aliasing",  # a block is read both as words and as ids
)


def extensions() -> list[Extension]:
    try:
        from Cython.Build import cythonize
    except ImportError:
        return []
    translate = runpy.run_path(str(ROOT / "godelpy/native/translate.py"))["translate"]
    flags = [] if sys.platform == "win32" else list(GCC_FLAGS)
    found = []
    for package in CORES:
        source, text = Path("build/cores", package.replace(".", "_") + ".pyx"), translate(ROOT, package)
        if not source.exists() or source.read_text(encoding="utf-8") != text:
            source.parent.mkdir(parents=True, exist_ok=True)
            source.write_text(text, encoding="utf-8")
        found.append(Extension(f"{package}._compiled", [str(source)], extra_compile_args=flags))
    compiled = cythonize(found, quiet=True)
    for extension in compiled:
        extension.optional = not os.environ.get("GODEL_REQUIRE_COMPILED")
    return compiled


setup(
    packages=[*find_packages(include=["godelpy*"]), "godelpy.stdlib"],
    package_dir={"godelpy.stdlib": "stdlib"},
    ext_modules=extensions(),
    options={"build_ext": {"parallel": len(CORES)}},
)
