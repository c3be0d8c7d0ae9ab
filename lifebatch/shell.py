"""Command lines as the user's shell reads them, so that a command that we print can be pasted."""

import os
import re
import sys
from collections.abc import Callable, Iterable
from typing import NamedTuple

BARE = re.compile(r"(?!=)[\w+:./=-]+")
"""What no shell acts on. PowerShell respells numbers that commas part, and to zsh a leading = names a program."""


class Shell(NamedTuple):
    special: str
    """A pattern for what double quotation marks do not protect."""
    protect: Callable[[str], str]


def _for_posix(text: str) -> str:
    return "'" + text.replace("'", "'\\''") + "'"


def _for_windows_program(text: str) -> str:
    """A Windows program splits its own command line. Backslashes are special to it only before a quotation mark."""
    return '"' + re.sub(r'(\\+)(?="|\Z)', r"\1\1", text).replace('"', '""') + '"'


def _for_cmd(text: str) -> str:
    """cmd fills in %NAME% even between quotation marks, so each % stands outside them: %"NAME"% is not set."""
    return "%".join(_for_windows_program(part) if part else "" for part in text.split("%"))


def _for_powershell_7(text: str) -> str:
    """PowerShell takes curled quotation marks for straight ones."""
    return "'" + re.sub("['\u2018-\u201b]", r"\g<0>\g<0>", text) + "'"


def _for_powershell_5(text: str) -> str:
    """This one drops an empty word, and hands quotation marks and backslashes on to the program unprotected."""
    needs_more = not text or '"' in text or text.endswith("\\")
    return _for_powershell_7(_for_windows_program(text) if needs_more else text)


POSIX = Shell(r'[$`"]|!(?!=)|\\\\|\\$', _for_posix)
CMD = Shell(r'"|%.*%|\\$', _for_cmd)
POWERSHELL_5 = Shell(r'[$`"\u201c-\u201e]|\\$|^$', _for_powershell_5)
POWERSHELL_7 = Shell(POWERSHELL_5.special, _for_powershell_7)


def users_shell() -> Shell:
    """Windows does not say which shell started a program, but each leaves a trace in the environment."""
    if sys.platform != "win32" or "MSYSTEM" in os.environ:  # Git Bash sets that.
        return POSIX
    if "PROMPT" in os.environ:
        return CMD
    return POWERSHELL_7 if "\\powershell\\modules" in os.environ.get("PSMODULEPATH", "").lower() else POWERSHELL_5


def typed(text: str) -> str:
    """Bare or in double quotation marks wherever that is enough, since every shell reads those alike."""
    if BARE.fullmatch(text):
        return text
    shell = users_shell()
    return shell.protect(text) if re.search(shell.special, text) else f'"{text}"'


def shell_line(words: Iterable[str]) -> str:
    return " ".join(map(typed, words))
