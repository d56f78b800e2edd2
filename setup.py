"""Compiles the hot loops. Where that fails, the same sources run as plain Python."""

import os
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

# Declarations alone: its Python twin gives the same names to uncompiled code.
DECLARATIONS = Path("spacy_uwd/core/native.pxd")
DIRECTIVES = {
    "language_level": 3,
    "infer_types": True,
    # Stored tables are checked as they are loaded. Fuzz with this on, to see that it suffices.
    "boundscheck": bool(os.environ.get("SPACY_UWD_CHECK_BOUNDS")),
    "wraparound": False,
    "initializedcheck": False,
    "auto_pickle": False,
}
# Fused multiply-add would round differently from plain Python.
FLAGS = [] if sys.platform == "win32" else ["-O3", "-g0", "-ffp-contract=off"]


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


extensions = [
    Extension(
        ".".join(path.with_suffix("").parts),
        [path.with_suffix(".py").as_posix()],
        extra_compile_args=FLAGS,
    )
    for path in sorted(Path("spacy_uwd").rglob("*.pxd"))
    if path != DECLARATIONS
]
setup(
    ext_modules=cythonize(
        extensions, build_dir=f"build/c-{DIRECTIVES['boundscheck']}", compiler_directives=DIRECTIVES
    ),
    cmdclass={"build_ext": BuildAllOrNone},
)
