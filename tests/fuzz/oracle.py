"""What a reader may do with any file: give sound tables, or raise an InputError with the place."""

import random
import resource
import shutil
import signal
import sys
import traceback
import warnings
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import polars as pl

from orchestration.errors import InputError
from tests.fuzz.mutations import as_bytes, mutated, resaved, some_figure

# No seed takes a second, or a tenth of this memory.
HANG_PROCESSOR_SECONDS = 30
BLOW_UP_BYTES = 500 * 1024**2
# Where the manual says that an empty cell means none, or keeps the grid's value, which is 0 here.
EMPTY_MEANS_ZERO = ("min_volume_mw", "minimum_Quantity.quantity", "start_cost_eur")
# PEMMDB leaves the bands empty that a node does not have.
EMPTY_MEANS_ZERO += ("Capacity",)


@dataclass(frozen=True)
class Finding:
    round: int
    kind: str
    detail: str
    folder: Path

    def __str__(self):
        return f"round {self.round}: {self.kind}: {self.detail[:200]!r}; input in {self.folder}"


class UnsoundError(Exception):
    """Its arguments are the kind of fault, and a detail."""


class Hang(BaseException):
    """No reader's `except` takes it for a fault of the file."""


def findings(name, target, rounds, scratch):
    """What the rounds find in a target. The input of each finding is kept in `scratch`."""
    folder, seeds = scratch / name, target.seeds()
    write(folder, seeds)
    # A seed that is refused would test nothing but its first check.
    unchanged = _require_sound(target.read(folder))
    for number in rounds:
        draw = random.Random(f"{name} {number}")
        file = draw.choice(target.changed or sorted(seeds))

        def outcome(content, file=file):
            write(folder, {file: content})
            return _outcome(target, folder, seeds)

        try:
            kind = draw.random()
            if kind < 0.2 and (figure := some_figure(draw, seeds[file])):
                _require_no_lost_figure(draw, figure, outcome, unchanged)
            elif kind > 0.95 and isinstance(seeds[file], list):
                _require_same_figures(outcome(resaved(draw, seeds[file])), unchanged)
            else:
                outcome(mutated(draw, file, seeds[file], target.model))
        except UnsoundError as fault:
            kept = shutil.copytree(folder, scratch / f"{name}-{number}")
            yield Finding(number, fault.args[0], f"{file}: {fault.args[1]}", kept)
        write(folder, {file: seeds[file]})
    shutil.rmtree(folder)


def write(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(as_bytes(content))


def _require_no_lost_figure(draw, figure, outcome, unchanged):
    """A gap never passes for 0. A number that is spoilt, or spelt otherwise, passes for neither."""
    text = figure.text
    odd = draw.choice((f"ca.{text}", f"{text}MW", "#REF!", f"+{text}", f"{text}e0"))
    zero, gap = outcome(figure.put("0")), outcome(figure.put(""))
    is_zero = _same(gap, zero) and not _same(zero, unchanged)
    if is_zero and _has_no_new_note(gap, unchanged) and figure.label not in EMPTY_MEANS_ZERO:
        raise UnsoundError(f"an empty {figure.label} reads as 0, with no note", text)
    found = outcome(figure.put(odd))
    if (_same(found, zero) or _same(found, gap)) and not _same(found, unchanged):
        raise UnsoundError(f"an odd {figure.label} reads as empty or 0, with no note", odd)


def _has_no_new_note(found, unchanged):
    return "input_notes" not in found or set(found["input_notes"].rows()) <= set(
        unchanged["input_notes"].rows()
    )


def _require_same_figures(found, unchanged):
    for name, frame in (found or {}).items():
        if name != "input_notes" and not frame.equals(unchanged[name]):
            raise UnsoundError(f"{name} depends on how the file is saved", "")


def _require_sound(tables):
    """The frames of `(frame, schema, required columns)` by name, if no value is unusable."""
    for name, (frame, schema, required) in tables.items():
        if frame.schema != schema:
            raise UnsoundError(f"{name} has other columns than declared", str(frame.schema))
        for column in frame if frame.height else ():
            is_list = column.dtype == pl.List
            values = column.drop_nulls().explode() if is_list else column
            if values.has_nulls() and (is_list or column.name in required):
                raise UnsoundError(f"{name}.{column.name} has a gap", "")
            if values.dtype.is_float() and not values.is_finite().all():
                raise UnsoundError(f"{name}.{column.name} is not finite", "")
    return {name: frame for name, (frame, *_) in tables.items() if name != "input_files"}


def _outcome(target, folder, seeds):
    """The tables, or None if the input is refused as it should be."""
    peak, tables = _peak_bytes(), None
    try:
        with _watched():
            tables = target.read(folder)
    except InputError as error:
        # A setting can name a path outside the folder.
        if not any(place in str(error) for place in (str(folder), *seeds, "/: ")):
            raise UnsoundError(f"no file is named at {_place(error)}", str(error)) from None
    except KeyboardInterrupt:
        raise
    # A panic in a library that is written in Rust is no Exception.
    except BaseException as error:
        raise UnsoundError(f"{type(error).__name__} at {_place(error)}", str(error)) from None
    if (growth := _peak_bytes() - peak) > BLOW_UP_BYTES:
        raise UnsoundError("memory blows up", f"by {growth:,} bytes")
    return tables and _require_sound(tables)


def _same(one, other):
    return bool(one and other) and all(frame.equals(other[name]) for name, frame in one.items())


def _place(error):
    frames = traceback.extract_tb(error.__traceback__)
    ours = [frame for frame in frames if "orchestration" in Path(frame.filename).parts] or frames
    return f"{Path(ours[-1].filename).name}:{ours[-1].lineno}"


def _peak_bytes():
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak if sys.platform == "darwin" else peak * 1024


@contextmanager
def _watched():
    def stop(*_):
        raise Hang

    before = signal.signal(signal.SIGPROF, stop)
    signal.setitimer(signal.ITIMER_PROF, HANG_PROCESSOR_SECONDS)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
        signal.signal(signal.SIGPROF, before)
