"""A command that we print reaches the program unchanged. The witnesses are the shells that this machine has."""

import html
import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from lifebatch.errors import shell_word
from lifebatch.shell import CMD, POSIX, POWERSHELL_5, POWERSHELL_7, shell_line, users_shell
from tests.support import ENVIRONMENT, saved

WORDS = [
    *("plain", "two words", "", "Łódź λ", "it's", "it’s $5", "0.10,.4,-2", "a,", ",a", "=a", "@a", "~", "#a", "*.py"),
    *("$HOME", "US$ 1", "$(echo a)", "`echo a`", "a`n", "%PATH%", "5%", "10% to 20%", "%", "a\\%PATH%\\", "a^b"),
    *("!!", "wow!", "a!b", "sex!=M", "age>=5", "a&b", "a|b", "a;b", "(I2,F4.1)", "{a,b}", "--missing=-9.5"),
    *(
        '12"',
        '12" net & line',
        'a "b" c',
        '"',
        "“a b”",
        'a\\"b',
        "C:\\data\\a.csv",
        "\\\\host\\share",
        "my data\\",
        "a\\",
    ),
]
ECHO = "import json, sys; print(json.dumps(sys.argv[1:]))"


def typed_into_bash(line):
    return subprocess.run(["bash"], input=f"set -H -o history\n{line}\n".encode(), capture_output=True).stdout


def typed_into_the_systems_shell(line):
    return subprocess.run(line, shell=True, capture_output=True).stdout


def typed_into_powershell(program, first=""):
    def typed(line):
        Path("line.ps1").write_text(f"{first}\n& {line}\n", encoding="utf-8-sig")
        return subprocess.run([program, "-NoProfile", "-Command", "iex (gc -Raw line.ps1)"], capture_output=True).stdout

    return typed


def witness(name, shell, typed, is_there):
    return pytest.param(shell, typed, id=name, marks=pytest.mark.skipif(not is_there, reason=f"needs {name}"))


AS_IN_5 = "$PSNativeCommandArgumentPassing = 'Legacy'"


@pytest.mark.parametrize(
    "shell, typed",
    [
        witness("sh", POSIX, typed_into_the_systems_shell, os.name == "posix"),
        witness("bash", POSIX, typed_into_bash, os.name == "posix" and shutil.which("bash")),
        witness("cmd", CMD, typed_into_the_systems_shell, os.name == "nt"),
        witness("pwsh", POWERSHELL_7, typed_into_powershell("pwsh"), shutil.which("pwsh")),
        witness("pwsh-as-5", POWERSHELL_5, typed_into_powershell("pwsh", AS_IN_5), shutil.which("pwsh")),
    ],
)
def test_every_word_survives_the_shell(shell, typed, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("lifebatch.shell.users_shell", lambda: shell)
    saved(tmp_path / "echo.py", ECHO)
    assert json.loads(typed(shell_line([sys.executable, "echo.py", *WORDS]))) == WORDS


@pytest.mark.parametrize("shell", [POSIX, CMD, POWERSHELL_5, POWERSHELL_7])
def test_ordinary_words_are_the_same_in_every_shell(shell, monkeypatch):
    monkeypatch.setattr("lifebatch.shell.users_shell", lambda: shell)
    words = ["data\\my fish.csv", "--where", "sex!=M", "--fractions", "0.1,0.4", "--column", "lx=Alive (%)"]
    assert shell_line(words) == r'"data\my fish.csv" --where "sex!=M" --fractions "0.1,0.4" --column "lx=Alive (%)"'


def test_a_hint_holds_no_control_character():
    assert shell_word("a\x1b[2Jb") == '"a [2Jb"'


@pytest.mark.parametrize(
    "platform, variables, shell",
    [
        ("linux", {"PROMPT": "%~"}, POSIX),
        ("win32", {"MSYSTEM": "MINGW64"}, POSIX),
        ("win32", {"PROMPT": "$P$G", "PSMODULEPATH": r"C:\Program Files\PowerShell\Modules"}, CMD),
        ("win32", {"PSMODULEPATH": r"C:\Program Files\WindowsPowerShell\Modules"}, POWERSHELL_5),
        ("win32", {"PSMODULEPATH": r"C:\Program Files\PowerShell\Modules;C:\WindowsPowerShell\Modules"}, POWERSHELL_7),
    ],
)
def test_the_shell_is_known_by_its_traces(platform, variables, shell, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", platform)
        patch.setattr(os, "environ", variables)
        found = users_shell()
    assert found is shell


def test_a_pages_command_gives_the_same_result(cli, monkeypatch):
    monkeypatch.setenv("PROMPT", "$P$G")
    monkeypatch.delenv("MSYSTEM", raising=False)
    table = "age,population,deaths,cost $US\n0,900,9,a&b\n5,700,70,a&b\n0,1,1,c\n"
    words = ["life", saved(Path("my data/Ann's %OS%.csv"), table), "--where", "cost $US=a&b"]
    assert cli(*words, "-o", "a.html").status == 0
    line = html.unescape(re.search("<pre>(lifebatch .*)</pre>", Path("a.html").read_text(encoding="utf-8"))[1])
    again = subprocess.run(line, shell=True, capture_output=True, env=ENVIRONMENT, check=True)
    assert again.stdout.decode() == cli(*words).out
