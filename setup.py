"""Compiles the hot loops. Where that fails, the same sources run as plain Python."""

import multiprocessing
import os
import runpy
import sys
import zlib
from enum import EnumMeta
from pathlib import Path

from Cython.Build import cythonize
from Cython.Compiler import Options
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

PACKAGE = Path("spacy_uwd")
# Declarations alone: its Python twin gives the same names to uncompiled code.
DECLARATIONS = PACKAGE / "core" / "native.pxd"
# Cython's support for memoryviews is compiled once, and not into every module.
SHARED = "spacy_uwd.core._cython"
# Stored tables are checked as they are loaded. Fuzz with this on, to see that it suffices.
CHECKS_BOUNDS = bool(os.environ.get("SPACY_UWD_CHECK_BOUNDS"))
# Modules that were built with other settings would not fit together.
SETTINGS = f"{zlib.crc32(Path(__file__).read_bytes()):08x}"
BUILD = Path("build", "checked" if CHECKS_BOUNDS else "unchecked", SETTINGS)
# Buffers are passed by value, with room for this many dimensions. Ours are flat.
Options.buffer_max_dims = 2
# Only a forked worker inherits that option. With 0, Cython uses no workers.
WORKERS = os.cpu_count() if multiprocessing.get_start_method() == "fork" else 0
DIRECTIVES = {
    "language_level": 3,
    "infer_types": True,
    "boundscheck": CHECKS_BOUNDS,
    "wraparound": False,
    "initializedcheck": False,
    "auto_pickle": False,
    "binding": False,
}
# Fused multiply-add would round differently from plain Python. A checked build need not be fast.
GCC_FLAGS = ["-O0" if CHECKS_BOUNDS else "-O2", "-g0", "-ftree-vectorize", "-ffp-contract=off"]
FLAGS = [] if sys.platform == "win32" else GCC_FLAGS


class BuildAllOrNone(build_ext):
    """Compiled modules call each other directly, so a partial build could not be imported."""

    def run(self) -> None:
        self.parallel = os.cpu_count()
        try:
            super().run()
        except Exception as error:
            for extension in self.extensions:
                Path(self.get_ext_fullpath(extension.name)).unlink(missing_ok=True)
            self.extensions = []
            self.warn(f"could not compile ({error}); installing the slow path")


def declare_constants(source: Path) -> None:
    """Write the .pxd of a constants.py, so that each value is stated once and costs nothing."""
    lines = []
    for name, value in runpy.run_path(str(source)).items():
        if isinstance(value, EnumMeta) and value.__members__:
            lines.append(f"cdef enum {name}:")
            lines += [f"    {key} = {member.value}" for key, member in value.__members__.items()]
        elif name.isupper() and type(value) in (int, float):
            kind, literal = ("long long", f"{value}LL") if type(value) is int else ("double", value)
            lines += ["cdef extern from *:", f'    const {kind} {name} "({literal})"']
    target, text = BUILD / "include" / source.with_suffix(".pxd"), "\n".join(lines) + "\n"
    if not target.is_file() or target.read_text() != text:
        target.parent.mkdir(parents=True, exist_ok=True)
        target.write_text(text)


for constants in PACKAGE.rglob("constants.py"):
    declare_constants(constants)
extensions = [
    Extension(
        ".".join(path.with_suffix("").parts),
        [path.with_suffix(".py").as_posix()],
        extra_compile_args=FLAGS,
    )
    for path in sorted(PACKAGE.rglob("*.pxd"))
    if path != DECLARATIONS
]
setup(
    ext_modules=cythonize(
        [*extensions, Extension(SHARED, [], extra_compile_args=FLAGS)],
        nthreads=WORKERS,
        build_dir=str(BUILD),
        include_path=[".", str(BUILD / "include")],
        compiler_directives=DIRECTIVES,
        shared_utility_qualified_name=SHARED,
    ),
    cmdclass={"build_ext": BuildAllOrNone},
    options={"build": {"build_base": str(BUILD)}},
)
