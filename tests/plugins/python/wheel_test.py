"""The wheel, in a new environment far from the checkout. It is made of what has been built, and compiles nothing."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from program import MANUZIO, PROJECT

BUILD = Path(MANUZIO).parent.parent
BACKEND = sorted(BUILD.glob("conda/lib/python3*/site-packages"))[:1]
pytestmark = pytest.mark.skipif(not BACKEND, reason="scikit-build-core comes by micromamba, in `make test`")


def call(*command, **variables):
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    done = subprocess.run(command, env=environment | variables, capture_output=True, encoding="utf-8", check=False)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def test_the_wheel_runs_the_main_job_and_loads_a_third_partys_bundle():
    call(sys.executable, "-m", "venv", "new")
    python, program = "new/bin/python", "new/bin/manuzio"
    settings = {"cmake.source-dir": Path(__file__).with_name("prebuilt"), "cmake.define.BUILT": BUILD}
    call(python, "-B", "-m", "pip", "install", "--no-index", "--no-build-isolation", "--no-deps", PROJECT,
         *(f"--config-settings={key}={value}" for key, value in settings.items()), PYTHONPATH=str(BACKEND[0]))

    package = Path(call(python, "-c", "import manuzio; print(manuzio.prefix())").strip())
    assert package.is_relative_to(Path("new").resolve())
    assert (package / "py.typed").exists() and (package / "_native.pyi").exists()
    if (package / "share/manuzio/workbench").exists():
        licences = {file.stem for file in (package / "share/doc/manuzio/licences").iterdir()}
        assert licences >= {"CodeMirror", "Chart.js", "Gentium"}
    version = call(python, "-c", "from importlib.metadata import version; print('manuzio', version('manuzio'))")
    assert version == call(program, "--version")
    shutil.copy(package / "share/doc/manuzio/examples/play.xml", ".")
    call(program, "import", "play.mzdb", "play.xml")

    call(program, "new-bundle", "shout")
    call("cmake", "-S", "shout", "-B", "built", "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={package}")
    call("cmake", "--build", "built")
    query = '(head getall SPEECH of collection).speaker + shout ""'
    assert call(program, "eval", "--db", "play", "--bundle-path", "built", "--enable", "shout", query) == (
        '"CHORUS!" : String\n'
    )
    answer = call(python, "-c", f"""if True:
        import manuzio
        corpus = manuzio.import_texts("again", "play.xml", bundle_path="built", enable="shout")
        print(corpus.eval({query!r}), open("/proc/self/maps").read())""")
    assert answer.startswith("CHORUS! ") and str(BUILD / "lib") not in answer
