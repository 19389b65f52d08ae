"""Turns Python's ways of giving a case into the text and overrides that the command takes."""

import json
import os
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeAlias

from ._errors import InputError
from ._load import core

PathLike: TypeAlias = str | os.PathLike[str]
Case: TypeAlias = Mapping[str, Any] | PathLike
Overrides: TypeAlias = Mapping[str, Any] | None

_CASES = Path(__file__).parent / "cases"
_PLAIN_WORDS = re.compile(r"[A-Za-z0-9]([\w.+/ -]*\w)?", re.ASCII)
# JSON leaves these as they are, and YAML does not take them for letters.
_NOT_YAML_LETTERS = re.compile("[\x7f-\x9f\u2028\u2029\ufeff]")


def shipped_cases() -> dict[str, Path]:
    """Return the folder of each shipped case, by name. Some hold a `reference.csv`."""
    return {file.parent.name: file.parent for file in sorted(_CASES.glob("*/case.yaml"))}


def _plain_data(value: object) -> object:
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, range):
        return list(value)
    if hasattr(value, "to_numpy"):  # pandas and xarray
        value = value.to_numpy()
    if hasattr(value, "tolist"):
        return value.tolist()
    raise TypeError(f"{value!r} is not a number, a text, a list or a dict")


def yaml_of(value: object) -> str:
    """Write a value as YAML. Numbers keep every bit, and text is never read as structure."""
    if isinstance(value, str) and _PLAIN_WORDS.fullmatch(value) and value.lower() != "null":
        return value
    try:
        text = json.dumps(value, ensure_ascii=False, default=_plain_data)
        text.encode()
    except (TypeError, ValueError, RecursionError) as error:
        raise InputError(f"a case cannot hold this: {error}") from None
    return _NOT_YAML_LETTERS.sub(lambda found: f"\\u{ord(found[0]):04x}", text)


def checked_key(key: object) -> str:
    """Return a key of `set` or `vary`, which must be a dotted path."""
    if not isinstance(key, str) or "=" in key:
        raise InputError(f'{key!r} is not a key of a case; write one such as "initial.0.pressure"')
    return key


def checked_path(path: PathLike, name: str) -> Path:
    """Return a path that the user gave as `name`."""
    if not isinstance(path, str | os.PathLike) or not os.fspath(path):
        raise InputError(f"{name} must be a path, and not {path!r}")
    return Path(path).expanduser()


def _file_of(case: PathLike) -> Path:
    path = checked_path(case, "a case that is not a dict")
    file = path / "case.yaml" if os.path.isdir(path) else path
    if os.path.exists(file) or not isinstance(case, str) or not re.fullmatch(r"[\w.-]+", case):
        return file
    if (_CASES / case / "case.yaml").is_file():
        return _CASES / case / "case.yaml"
    if not path.suffix.lower().endswith("ml") and not path.exists():
        raise InputError(
            f'"{case}" is not a file, a folder or a shipped case; those are '
            + ", ".join(shipped_cases())
        )
    return file


@contextmanager
def request_for(
    case: Case,
    overrides: Overrides,
    folder: PathLike | None = None,
    resume: bool = False,
    overwrite: bool = False,
    shared: bool = True,
) -> Iterator[core.Request]:
    """Give the extension's request, for a block that uses it."""
    request = core.Request()
    if isinstance(case, Mapping):
        request.text = yaml_of(case)
    else:
        request.file = _file_of(case)
    if not isinstance(overrides, Mapping | None):
        raise InputError('set must be a dict, such as {"accuracy": "fine"}')
    request.overrides = [f"{checked_key(k)}={yaml_of(v)}" for k, v in (overrides or {}).items()]
    if folder is not None:
        request.folder = checked_path(folder, "folder")
    elif resume:
        raise InputError("resume needs the folder that holds the checkpoint")
    request.resume, request.overwrite, request.shared = bool(resume), bool(overwrite), bool(shared)
    try:
        yield request
    except InputError as error:
        if request.file is None:
            error.args = (without_line(str(error)),)
        raise


def without_line(message: str) -> str:
    """Drop the line number from a message about a dict, which has no lines."""
    return re.sub(r"(^|: )case:1: ", r"\1case: ", message, count=1)
