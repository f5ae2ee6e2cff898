# SPDX-FileCopyrightText: 2026 The adafruit_sk6812 contributors
#
# SPDX-License-Identifier: MIT

"""What pip installs and what the bundle builder packs, from a copy of the checkout."""

import os
import shutil
import subprocess
import sys
import zipfile
from email import message_from_bytes

import pytest
from packaging.requirements import Requirement

from rig import EXAMPLES, ROOT, need, need_command

PIP = [sys.executable, "-m", "pip", "--quiet"]
OFFLINE = ["--no-deps", "--no-build-isolation", "--no-index"]
ON_A_PI = {"rpi_ws281x", "gpiod", "Adafruit-Blinka-Raspberry-Pi-PWM"}


def call(*command, **options):
    return subprocess.check_output(command, text=True, **options)


@pytest.fixture(scope="module")
def checkout(tmp_path_factory):
    git = need_command("git")
    need((ROOT / ".git").exists(), "a git checkout")
    copy = tmp_path_factory.mktemp("checkout")
    for name in call(git, "ls-files", "-co", "--exclude-standard", cwd=ROOT).splitlines():
        if (ROOT / name).is_file():
            (copy / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, copy / name)
    author = ["-c", "user.name=Test", "-c", "user.email=test@example.com"]
    for command in ["init", "-q"], ["add", "."], ["commit", "-qm", "Copy"], ["tag", "1.2.3"]:
        call(git, *author, *command, cwd=copy)
    return copy


@pytest.fixture(scope="module")
def wheel(checkout, tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    call(*PIP, "wheel", *OFFLINE, "--wheel-dir", folder, checkout)
    return next(folder.glob("*.whl"))


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_installed_elsewhere_it_is_one_module_that_drives_a_strip(
    checkout, wheel, tmp_path, source
):
    site = tmp_path / "site"
    what = wheel if source == "wheel" else f"git+{checkout.as_uri()}"
    call(*PIP, "install", *OFFLINE, "--no-compile", "--target", site, what)
    installed = {p.name for p in site.iterdir() if p.suffix != ".dist-info"}
    assert installed == {"adafruit_sk6812.py", "sk6812_simulator"}
    code = "import adafruit_sk6812 as a; a.SK6812(a.Simulator(), 1).fill(7); print(a.__file__)"
    env = {**os.environ, "PYTHONPATH": str(site)}
    lines = call(sys.executable, "-c", code, cwd=tmp_path, env=env).splitlines()
    assert lines == ["000007", str(site / "adafruit_sk6812.py")]


def requirements(wheel, system, machine, extra):
    with zipfile.ZipFile(wheel) as files:
        (name,) = [name for name in files.namelist() if name.endswith("/METADATA")]
        wanted = map(Requirement, message_from_bytes(files.read(name)).get_all("Requires-Dist"))
    here = {"sys_platform": system, "platform_machine": machine, "extra": extra}
    return {r.name: r.specifier for r in wanted if not r.marker or r.marker.evaluate(here)}


@pytest.mark.parametrize(
    ("system", "machine", "extra", "more"),
    [
        ("linux", "x86_64", "", set()),
        ("darwin", "arm64", "", set()),
        ("linux", "armv6l", "", ON_A_PI),
        ("linux", "armv7l", "", ON_A_PI),
        ("linux", "aarch64", "", ON_A_PI),
        ("linux", "aarch64", "pi5", {*ON_A_PI, "Adafruit-Blinka-Raspberry-Pi5-Neopixel"}),
    ],
)
def test_each_machine_gets_its_dependencies(wheel, system, machine, extra, more):
    names = set(requirements(wheel, system, machine, extra))
    assert names == {"Adafruit-Blinka", "adafruit-circuitpython-pixelbuf", *more}


@pytest.mark.parametrize(("model", "extra"), [("3", ""), ("5", "pi5")])
def test_pi_gets_all_that_blinka_would_ask_for(pi, wheel, model, extra):
    def program():
        from adafruit_blinka.agnostic import detector
        from adafruit_blinka.platform_dependencies import get_platform_dependencies

        return [requirement for _, requirement in get_platform_dependencies(detector)]

    ours = requirements(wheel, "linux", "aarch64", extra)
    asked = [Requirement(text) for text in pi.run(program, model=model).value]
    assert len(asked) == 3
    for requirement in asked:
        (oldest,) = [bound.version for bound in ours[requirement.name] if bound.operator == ">="]
        assert requirement.specifier.contains(oldest, prereleases=True)
    assert "8.50.0" not in ours["Adafruit-Blinka"] and "8.51.0" in ours["Adafruit-Blinka"]


def test_bundle_holds_exactly_the_module_and_the_examples(checkout):
    options = "--filename_prefix sk --library_location . --only py --only example".split()
    call(need_command("circuitpython-build-bundles"), *options, cwd=checkout)
    folder = f"examples/{checkout.name}"
    examples = {f"{folder}/{path.name}" for path in EXAMPLES.glob("sk6812_*.py")}
    assert f"{folder}/sk6812_simpletest.py" in examples
    for kind, expected in ("py", examples | {"lib/adafruit_sk6812.py"}), ("examples", examples):
        with zipfile.ZipFile(checkout / "bundles" / f"sk-{kind}-1.2.3.zip") as files:
            packed = {name.split("/", 1)[1]: files.read(name) for name in files.namelist()}
        # The builder adds a README, and copies of the requirements for circup to read.
        assert {n for n in packed if not n.startswith(("requirements/", "README"))} == expected
        if kind == "py":
            assert b'__version__ = "1.2.3"' in packed["lib/adafruit_sk6812.py"]
