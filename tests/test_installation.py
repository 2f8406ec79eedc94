"""What pip installs must serve outside the checkout. These are also the Dockerfile's steps."""

import json
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import urllib.request
from contextlib import contextmanager
from pathlib import Path

import pytest

from tests.published import ROOT
from tests.server import links_in


def run(*words, **options):
    subprocess.run([str(word) for word in words], check=True, **options)


@contextmanager
def serving(command, folder):
    words, environment = (
        [*command, "serve", "--port", "0"],
        os.environ | {"SURVEYCALC_DATA": str(folder / "office")},
    )
    with subprocess.Popen(words, env=environment, cwd=folder, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield links_in(process.stdout)
        finally:
            process.terminate()


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    folder = tmp_path_factory.mktemp("source") / "surveycalc"
    shutil.copytree(ROOT, folder, ignore=shutil.ignore_patterns(".*", "__pycache__"))
    identity = ["-c", "user.name=Test", "-c", "user.email=test@example.com", "-c", "commit.gpgsign=false"]
    for words in (["init", "-q"], ["add", "."], [*identity, "commit", "-qm", "Source"]):
        run("git", *words, cwd=folder)
    return folder


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_installed_copy_serves_its_pages_and_static_files(source, repository, tmp_path, monkeypatch):
    monkeypatch.setenv("PIP_COMPILE", "0")  # most of the build tools' modules are never imported
    monkeypatch.setenv("PIP_DISABLE_PIP_VERSION_CHECK", "1")
    pip, environment = [sys.executable, "-m", "pip", "-q"], tmp_path / "environment"
    wanted = f"git+{repository.as_uri()}"
    if source == "wheel":
        run(*pip, "wheel", "--no-deps", "-w", tmp_path, repository)
        (wanted,) = tmp_path.glob("*.whl")
    run(sys.executable, "-m", "venv", "--without-pip", environment)
    run(*pip, "--python", environment / "bin/python", "install", "--no-deps", wanted)
    # The dependencies are borrowed. A folder named in a .pth file has its own .pth files ignored,
    # so the checkout's editable install stays out of sight.
    (packages,) = environment.glob("lib/python*/site-packages")
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    command = [environment / "bin/surveycalc"]
    with serving(command, tmp_path) as (address, setup_link):
        assert b"Set up the office" in urllib.request.urlopen(setup_link).read()
        assert b"title-block" in urllib.request.urlopen(f"{address}/static/documents/sheet.css").read()
        health = json.loads(re.search(r"HEALTHCHECK .*CMD (.*)", Path(ROOT, "Dockerfile").read_text())[1])
        run(sys.executable, "-c", health[2].replace("http://127.0.0.1:8000", address))
    run(*command, "examples", cwd=tmp_path, env={"SURVEYCALC_DATA": str(tmp_path / "office")})
