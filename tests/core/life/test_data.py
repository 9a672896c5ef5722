import numpy as np
import pytest

from store_tui.core.errors import InputError, LimitError
from store_tui.core.life import LifeData, Survivors, survivors
from tests.core.life.datasets import rows


def test_totals():
    data = rows("F10x2 S20x3 L5 I2-40x4")
    assert (len(data), data.units, data.failures, data.suspensions, data.last_time) == (4, 10, 7, 3, 40)
    assert (LifeData([]).units, LifeData([]).last_time) == (0, 0)


def test_data_cannot_change():
    times = np.array([1.0, 2.0])
    data = LifeData(times)
    times[0] = 9
    assert data.time[0] == 1
    with pytest.raises(ValueError, match="read-only"):
        data.time[0] = 9
    assert len({data, LifeData([1, 2]), data}) == 2


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"time": [1, -2]}, "row 2: time must be 0 or more"),
        ({"time": [1, None]}, "row 2: time is missing"),
        ({"time": [np.inf, 1]}, "row 1: time must be 0 or from"),
        ({"time": [1, "{x}"]}, "row 2: time must be a number, not '{x}'"),
        ({"time": 3}, "time must be a list"),
        ({"status": ["F", "Failed"]}, "row 2: status must be F, S, L or I, not 'Failed'"),
        ({"status": ["", "F"]}, "row 1: status"),
        ({"status": ["F"]}, "status has 1 values, but time has 2"),
        ({"count": [1, 0]}, "row 2: count"),
        ({"count": [1.5, 1]}, "row 1: count"),
        ({"status": "FI"}, "row 2: time_end is missing"),
        ({"status": "FI", "time_end": [None, 2]}, "row 2: time_end must be later"),
        ({"time_end": [5, None]}, "row 1: time_end is only for status I"),
    ],
)
def test_bad_rows_are_named(columns, message):
    with pytest.raises(InputError, match=message):
        LifeData(**{"time": [1, 2], **columns})


def test_unit_limit():
    with pytest.raises(LimitError, match="row 2"):
        LifeData([1, 2], count=[1, 1e300])


def test_other_modes_are_suspended_when_last_seen_working():
    data = LifeData(
        [1, 2, 3, 4, 6], "FFLIS", None, [None, None, None, 5, None], ["seal", "泵", "泵", None, "x"]
    )
    assert data.modes == ("seal", "泵")
    seal = data.for_mode("seal")
    assert ("".join(seal.status), seal.time.tolist()) == ("FSSSS", [1, 2, 0, 4, 6])
    with pytest.raises(InputError, match="did you mean 'seal'"):
        data.for_mode("seel")


def test_survivors():
    data = rows("F10 S15 F30x2")
    assert survivors(data, 20, stopped_at=90) == Survivors(90, 16)
    assert survivors(data, 20, at_failure=3) == Survivors(30, 16)


@pytest.mark.parametrize(
    ("on_test", "stop", "message"),
    [
        (3, {"stopped_at": 90}, "already have 4 units"),
        (20, {"stopped_at": 20}, "row 3"),
        (20, {"at_failure": 4}, "the data have 3"),
        (20, {}, "either"),
        (20.5, {"stopped_at": 90}, "whole number"),
    ],
)
def test_survivors_must_agree_with_the_data(on_test, stop, message):
    with pytest.raises(InputError, match=message):
        survivors(rows("F10 S15 F30x2"), on_test, **stop)
