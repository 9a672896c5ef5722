import pytest

from store_tui.core.errors import suggestion


@pytest.mark.parametrize("slip", ["Xoolant pump", "coolantpump", "coolant ppump", "coolant pumq"])
def test_one_slip_is_found_among_thousands_of_names(slip):
    names = [*(f"valve {n}" for n in range(5000)), "Coolant pump"]
    assert suggestion(slip, names) == "; did you mean 'Coolant pump'?"
