"""Running a golden case in a scratch folder, to which its reading and writing are confined."""

import os
import pickle
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import lifebatch.version
from lifebatch.errors import InputError
from lifebatch.files import CONFINEMENT
from lifebatch.regression.case import CASE_FILE, PROGRAMS, STDERR, STDOUT, Case
from lifebatch.writers.findings import AnyFindings

TIME_LIMIT = 600
# -I keeps the case's own files off the import path.
LAUNCH = "import sys; sys.path[:] = {path!r}; from {module} import main; sys.exit(main())"
FINDINGS = "lifebatch.cli.case_findings"


@dataclass(frozen=True)
class Run:
    status: int
    outputs: dict[str, bytes]
    """Standard output, standard error and each file that the run wrote."""

    @property
    def has_result(self) -> bool:
        """Status 1 is a result with a failed fit or group, unless Python gave it for a crash."""
        return self.status in (0, 1) and b"Traceback (most recent call last)" not in self.outputs[STDERR]


def run_case(case: Case) -> Run:
    return _run(case, PROGRAMS[case.program], case.arguments)


def findings_of_case(case: Case) -> AnyFindings | None:
    """What lies behind the case's output, worked out under the same confinement. None if it analyses nothing."""
    run = _run(case, FINDINGS, [case.program, *case.arguments])
    findings: AnyFindings | None = pickle.loads(run.outputs[STDOUT]) if run.status == 0 else None
    return findings


def _run(case: Case, module: str, arguments: list[str]) -> Run:
    with tempfile.TemporaryDirectory(prefix="lifebatch-") as name:
        scratch = Path(name).resolve()
        _copy_inputs(case, scratch)
        before = {path: path.stat().st_ino for path in scratch.rglob("*")}
        if case.stdin and not (scratch / case.stdin).is_file():
            raise InputError(f"{case.folder / case.stdin}: the file for standard input is not there")
        path = [os.path.abspath(entry) for entry in sys.path if not _within(entry, case.folder)]
        path.append(str(Path(lifebatch.version.__file__).parent.parent))
        launch = LAUNCH.format(path=path, module=module)
        try:
            done = subprocess.run(
                [sys.executable, "-I", "-X", "utf8", "-c", launch, *arguments],
                input=(scratch / case.stdin).read_bytes() if case.stdin else b"",
                capture_output=True,
                cwd=scratch,
                env=os.environ | {CONFINEMENT: str(scratch)},
                timeout=TIME_LIMIT,
            )
        except subprocess.TimeoutExpired:
            raise InputError(f"{case.folder}: the case ran for more than {TIME_LIMIT} seconds") from None
        written = [p for p in sorted(scratch.rglob("*")) if p.is_file() and before.get(p) != p.stat().st_ino]
        files = {p.relative_to(scratch).as_posix(): p.read_bytes() for p in written}
    return Run(done.returncode, files | {STDOUT: done.stdout, STDERR: done.stderr})


def _within(entry: str | Path, folder: Path) -> bool:
    return Path(entry).resolve().is_relative_to(folder.resolve())


def _copy_inputs(case: Case, scratch: Path) -> None:
    """The expected files stay behind, so that a run cannot pass by leaving one in place."""
    kept_back = {case.folder / name for name in (CASE_FILE, *(e.file for e in case.expectations))}
    for path in case.folder.rglob("*"):
        if not _within(path, case.folder):
            raise InputError(f"{path}: is a link to a file outside the case's folder")
        if path.is_file() and path not in kept_back:
            copy = scratch / path.relative_to(case.folder)
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(path, copy)
