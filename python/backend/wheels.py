"""A PEP 517 backend that puts the package and the Go binary into a wheel.

The binary is static and speaks through pipes, so one wheel serves every Python on a platform.
"""

import base64
import email
import gzip
import hashlib
import io
import os
import platform
import re
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import zipfile
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

PROJECT = Path(__file__).resolve().parent.parent
# A source distribution carries the Go module inside it.
MODULE = PROJECT / "module" if (PROJECT / "PKG-INFO").exists() else PROJECT.parent

ZIP_EPOCH = 315532800  # 1980, before which a file cannot go into a zip

METADATA = """\
Metadata-Version: 2.1
Name: cfsat
Version: {version}
Summary: Exact model counting, sampling and marginals, from a grammar of the models
License: MIT
Requires-Python: >=3.10
Classifier: Topic :: Scientific/Engineering :: Mathematics
Classifier: Typing :: Typed
Description-Content-Type: text/markdown

{description}"""


class Target(NamedTuple):
    """A platform as Go names it, and as wheels do."""

    system: str
    processor: str
    tags: tuple[str, ...]

    @property
    def binary(self) -> str:
        return "cfsat.exe" if self.system == "windows" else "cfsat"


# A static binary needs no C library. The version of macOS is the oldest that Go supports.
TARGETS = (
    Target("linux", "amd64", ("manylinux2014_x86_64", "manylinux_2_17_x86_64", "musllinux_1_1_x86_64")),
    Target("linux", "arm64", ("manylinux2014_aarch64", "manylinux_2_17_aarch64", "musllinux_1_1_aarch64")),
    Target("darwin", "amd64", ("macosx_12_0_x86_64",)),
    Target("darwin", "arm64", ("macosx_12_0_arm64",)),
    Target("windows", "amd64", ("win_amd64",)),
    Target("windows", "arm64", ("win_arm64",)),
)


def go(*arguments: str, environment: Mapping[str, str] = {}) -> str:
    if shutil.which("go") is None:
        sys.exit("Building cfsat needs Go 1.26 or later on the PATH. A built wheel does not.")
    return subprocess.check_output(["go", *arguments], cwd=MODULE, env={**os.environ, "CGO_ENABLED": "0", **environment}, text=True)


def host() -> Target:
    """Returns the target of this Python, which need not be that of Go's own binary."""
    system, processor = go("env", "GOHOSTOS", "GOHOSTARCH").split()
    processor = {"x86_64": "amd64", "amd64": "amd64", "aarch64": "arm64", "arm64": "arm64"}.get(platform.machine().lower(), processor)
    for target in TARGETS:
        if target[:2] == (system, processor) and sys.maxsize > 2**32:
            return target
    return Target(system, processor, (re.sub("[-.]", "_", sysconfig.get_platform()),))


def version() -> str:
    """Returns that of a source distribution or of the latest tag, with the commit unless it is the tag's."""
    if MODULE != PROJECT.parent:
        return str(email.message_from_bytes((PROJECT / "PKG-INFO").read_bytes())["Version"])
    try:
        command = ["git", "describe", "--tags", "--always", "--dirty", "--match", "v[0-9]*"]
        described = subprocess.check_output(command, cwd=MODULE, text=True, stderr=subprocess.DEVNULL).strip()
    except (OSError, subprocess.CalledProcessError):
        return "0.0.0"
    tagged = re.fullmatch(r"v(\d+(?:\.\d+)*)(?:-(.*))?", described)
    release, rest = tagged.groups("") if tagged else ("0.0.0", "g" + described)
    return release + ("+" + re.sub("[^a-z0-9]+", ".", rest.lower()) if rest else "")


def compile_binary(target: Target, release: str, folder: Path) -> Path:
    binary = folder.resolve() / target.binary
    flags = ["-trimpath", "-buildvcs=false", f"-ldflags=-s -w -X main.release=v{release}"]
    go("build", *flags, "-o", str(binary), "./cmd/cfsat", environment={"GOOS": target.system, "GOARCH": target.processor})
    return binary


def licences() -> dict[str, bytes]:
    """Returns ours, and those of what the binary links, which ask to travel with it."""
    linked = go("list", "-deps", "-f", "{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}", "./cmd/cfsat")
    notices = [b"The cfsat binary contains the following, each under its own licence.\n"]
    for line in ["Go " + go("env", "GOROOT").strip(), *sorted(set(filter(None, linked.splitlines())))]:
        name, folder = line.split(" ", 1)
        for path in sorted(Path(folder).iterdir()):
            if path.is_file() and re.match("(UN)?LICEN[CS]E|COPYING|NOTICE", path.name.upper()):
                notices.append(f"==== {name} ====\n\n".encode() + path.read_bytes())
    return {"LICENSE": (MODULE / "LICENSE").read_bytes(), "NOTICES": b"\n".join(notices)}


def write_zip(path: Path, files: Mapping[str, bytes], executable: str) -> None:
    """The same files always give the same bytes."""
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)
            entry.create_system, entry.external_attr = 3, (0o100755 if name == executable else 0o100644) << 16  # as on Unix
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)


def write_tar(path: Path, files: Mapping[str, bytes], executable: str) -> None:
    """The same files always give the same bytes."""
    plain = io.BytesIO()
    with tarfile.open(fileobj=plain, mode="w") as archive:
        for name, content in files.items():
            entry = tarfile.TarInfo(name)
            entry.size, entry.mode, entry.mtime = len(content), 0o755 if name == executable else 0o644, ZIP_EPOCH
            archive.addfile(entry, io.BytesIO(content))
    path.write_bytes(gzip.compress(plain.getvalue(), mtime=0))


def metadata(release: str) -> bytes:
    return METADATA.format(version=release, description=(MODULE / "docs" / "python.md").read_text(encoding="utf-8")).encode()


def package_files() -> list[Path]:
    return sorted(path for path in (PROJECT / "src" / "cfsat").iterdir() if path.suffix in (".py", ".typed"))


def write_wheel(target: Target, release: str, binary: Path, folder: Path) -> Path:
    info, executable = f"cfsat-{release}.dist-info", f"cfsat/bin/{target.binary}"
    tags = "".join(f"Tag: py3-none-{tag}\n" for tag in target.tags)
    files = {
        **{f"cfsat/{path.name}": path.read_bytes() for path in package_files()},
        executable: binary.read_bytes(),
        **{f"{info}/{name}": text for name, text in licences().items()},
        f"{info}/METADATA": metadata(release),
        f"{info}/WHEEL": f"Wheel-Version: 1.0\nGenerator: cfsat\nRoot-Is-Purelib: false\n{tags}".encode(),
        f"{info}/entry_points.txt": b"[console_scripts]\ncfsat = cfsat.__main__:main\n",
    }
    record = ""
    for name, content in files.items():
        digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
        record += f"{name},sha256={digest},{len(content)}\n"
    files[f"{info}/RECORD"] = f"{record}{info}/RECORD,,\n".encode()
    wheel = folder / f"cfsat-{release}-py3-none-{'.'.join(target.tags)}.whl"
    write_zip(wheel, files, executable)
    return wheel


def go_sources() -> list[Path]:
    """Returns the files of ours that the command needs on any platform."""
    kinds = ("GoFiles", "IgnoredGoFiles", "SFiles", "IgnoredOtherFiles", "EmbedFiles")
    paths = "".join("{{range $." + kind + "}}{{$.Dir}}/{{.}}\n{{end}}" for kind in kinds)
    listed = go("list", "-deps", "-f", "{{with .Module}}{{if .Main}}" + paths + "{{end}}{{end}}", "./cmd/cfsat")
    return sorted(Path(line).resolve() for line in listed.splitlines() if line and not line.endswith("_test.go"))


def write_sdist(release: str, folder: Path) -> Path:
    top = f"cfsat-{release}"
    files = {f"{top}/PKG-INFO": metadata(release)}
    for path in [PROJECT / "pyproject.toml", Path(__file__).resolve(), *package_files()]:
        files[f"{top}/{path.relative_to(PROJECT).as_posix()}"] = path.read_bytes()
    for path in [*(MODULE / name for name in ("go.mod", "go.sum", "LICENSE", "docs/python.md")), *go_sources()]:
        files[f"{top}/module/{path.relative_to(MODULE).as_posix()}"] = path.read_bytes()
    write_tar(folder / f"{top}.tar.gz", files, executable="")
    return folder / f"{top}.tar.gz"


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    target, release = host(), version()
    with tempfile.TemporaryDirectory() as scratch:
        return write_wheel(target, release, compile_binary(target, release, Path(scratch)), Path(wheel_directory)).name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    return write_sdist(version(), Path(sdist_directory)).name
