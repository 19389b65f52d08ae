"""Sweeps and error bars, as pandas tables."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

from ._case import Case, Overrides, PathLike, checked_key, request_for, yaml_of
from ._errors import InputError, report_failure
from ._listener import Listener, ProgressChoice
from ._load import core
from ._ranks import from_first_rank


def _variation(key: str, values: Iterable[Any] | str) -> tuple[list[Any] | None, list[str]]:
    """Return the values as given, unless they are in the command's syntax; and as YAML."""
    if isinstance(values, str):
        return None, core.variation_values(f"{key}={values}")
    if not isinstance(values, Iterable) or isinstance(values, Mapping):
        raise InputError(f'vary: "{key}" needs a list of values, or a range such as "0.1:10:5:log"')
    given = list(values)
    if not given:
        raise InputError(f'vary: "{key}" has no values')
    return given, [yaml_of(value) for value in given]


def sweep(
    case: Case,
    vary: Mapping[str, Iterable[Any] | str],
    *,
    together: bool = False,
    set: Overrides = None,
    folder: PathLike | None = None,
    resume: bool = False,
    overwrite: bool = False,
    progress: ProgressChoice = None,
    check: bool = True,
    share_among_ranks: bool = True,
) -> pd.DataFrame:
    """Solve a case for each value of one or more keys, as `rarefy sweep` does.

    `vary` gives each key a list of values, or a text as `--vary` takes it, such as "0.1:10:5:log".
    With `together` the keys move in step, and not through every pairing. The other arguments are
    those of `run`.

    The table has the columns of sweep.csv, and each run's `warnings` and `failure`. A run that
    fails does not stop the rest; the ConvergenceError comes at the end, with the table as its
    `result`.
    """
    if not isinstance(vary, Mapping):
        raise InputError('vary must be a dict, such as {"initial.0.knudsen": [0.1, 1, 10]}')
    varied = {key: _variation(checked_key(key), values) for key, values in vary.items()}
    with (
        request_for(case, set, folder, resume, overwrite, share_among_ranks) as request,
        Listener(progress) as listener,
    ):
        texts = [(key, written) for key, (_, written) in varied.items()]
        answer = core.sweep(request, listener, texts, bool(together))
    rows = json.loads(from_first_rank(answer, request.shared))["rows"]

    last = [
        "steps",
        "converged",
        *(["folder"] if folder is not None else []),
        "warnings",
        "failure",
    ]
    table = pd.DataFrame([{"failure": "", **row} for row in rows])
    table = table[[name for name in table if name not in [*last, "folder"]] + last]
    counts = [len(written) for _, written in texts]
    places = (
        pd.MultiIndex.from_product([range(count) for count in counts]) if not together else None
    )
    for level, (key, (given, _)) in enumerate(varied.items()):
        if given is not None:
            order = range(len(rows)) if places is None else places.get_level_values(level)
            table[key] = pd.Series([given[place] for place in order])

    failures = [
        ", ".join(f"{key}={row[key]}" for key in varied) + f": {row['failure']}"
        for row in rows
        if not row["converged"]
    ]
    if failures:
        report_failure("\n".join(failures), table, check)
    return table


@dataclass(frozen=True, repr=False, eq=False)
class Convergence:
    """What `converge` returns. Printed, it is the command's tables.

    Attributes:
        complete: Whether the bars hold every source of error.
        figures: Each figure's `value`, `error` bar and `refined` value, and the change that each
            source's refinement made, as in `changes.mesh`.
        profiles: Each field's `scale`, rms `error`, and changes.
        sources: Each part of the method, with its `refinement`, `error` and `share`.
        text: The command's tables.
    """

    complete: bool
    figures: pd.DataFrame
    profiles: pd.DataFrame
    sources: pd.DataFrame
    text: str

    def __repr__(self) -> str:
        return self.text


def table_by_name(entries: Mapping[str, Any], kind: str) -> pd.DataFrame:
    """Return a row for each named entry of the command's JSON."""
    return pd.json_normalize(list(entries.values())).set_axis(pd.Index(list(entries), name=kind))


def converge(
    case: Case,
    *,
    set: Overrides = None,
    folder: PathLike | None = None,
    resume: bool = False,
    overwrite: bool = False,
    progress: ProgressChoice = None,
    check: bool = True,
    share_among_ranks: bool = True,
) -> Convergence:
    """Put error bars on a case's results by refining it, as `rarefy converge` does.

    The arguments are those of `run`. Bars that leave out a source raise ConvergenceError.
    """
    with (
        request_for(case, set, folder, resume, overwrite, share_among_ranks) as request,
        Listener(progress) as listener,
    ):
        answer = core.converge(request, listener)
    data, text = from_first_rank(answer, request.shared)
    found = json.loads(data)
    bars = Convergence(
        complete=found["complete"],
        figures=table_by_name(found["figures"], "figure"),
        profiles=table_by_name(found["profiles"], "profile"),
        sources=table_by_name(found["sources"], "source"),
        text=text or found.get("failure", ""),
    )
    if not bars.complete:
        missing = [
            f"the bars leave out {name}: {source['failure']}"
            for name, source in found["sources"].items()
            if "failure" in source
        ]
        report_failure(found.get("failure", "\n".join(missing)), bars, check)
    return bars
