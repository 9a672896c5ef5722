"""A Markov chain."""

import math
from collections.abc import Iterator
from dataclasses import fields
from typing import Any

from store_tui.core.errors import LimitError
from store_tui.views.blocks import Block, Facts, Heading, Note
from store_tui.views.inputs import input_table
from store_tui.views.markov import answers, plots
from store_tui.views.markov.answers import ChainSubject
from store_tui.views.numbers import brief, number, probability
from store_tui.workspace.kinds.chain_sheets import STATES, TRANSITIONS

_REPORTED_PLOTS = ("reliability", "state probabilities", "unavailability", "accumulated reward")


def headline(subject: ChainSubject) -> str:
    found = subject.result.survival(subject.mission)
    reliability = probability(float(found.reliability), float(found.unreliability))
    try:
        mttf = subject.result.mttf()
    except LimitError:
        return f"R {reliability}  MTTF past a limit"
    return f"R {reliability}  MTTF {subject.with_unit(number(mttf))}"


def cautions(subject: ChainSubject) -> list[str]:
    return subject.result.cautions()


def summary(subject: ChainSubject) -> Iterator[Block]:
    yield Heading(answers.description(subject))
    yield from answers.main_answers(subject)


def details(subject: ChainSubject) -> Iterator[Block]:
    from store_tui.views.markov.diagram import state_diagram  # The `markov` command starts sooner without.

    item = subject.item
    yield Note(answers.assumptions(subject))
    yield state_diagram(subject)
    if len(subject.result.chain.names) <= answers.MOST_STATES_LISTED:
        yield answers.state_table(subject)
    yield from (plot(subject) for name, plot in plots.plots_of(subject).items() if name in _REPORTED_PLOTS)
    if item.calculator:
        form = item.known_calculator().fields
        yield Heading("Calculator")
        yield Facts([(each.label, brief(item.parameters.get(each.key, each.default), 15)) for each in form])
    else:
        yield from (Heading("Transitions"), input_table("Transitions", TRANSITIONS, item.transitions))
        yield from (Heading("States"), input_table("States", STATES, item.all_states))


def as_json(subject: ChainSubject) -> dict[str, Any]:
    is_small = len(subject.result.chain.names) <= answers.MOST_STATES_LISTED
    return {**figures_json(subject), **({"states": states_json(subject)} if is_small else {})}


def figures_json(subject: ChainSubject) -> dict[str, Any]:
    result = subject.result
    lasting, repaired = result.survival(subject.mission), result.availability(subject.mission)
    steady = result.steady_state()
    return {
        "reliability": float(lasting.reliability),
        "unreliability": float(lasting.unreliability),
        "mttf": result.mttf(),
        **{each.name: float(getattr(repaired, each.name)) for each in fields(repaired)},
        "steady_availability": steady.availability,
        "steady_unavailability": steady.unavailability,
        "steady_failure_frequency": steady.failure_frequency,
        "steady_reward_rate": steady.reward_rate,
        "mean_up_time": math.nan if steady.mean_up_time is None else steady.mean_up_time,
        "mean_down_time": math.nan if steady.mean_down_time is None else steady.mean_down_time,
    }


def states_json(subject: ChainSubject) -> dict[str, Any]:
    result = subject.result
    now, settled = (result.state_probabilities(time).tolist() for time in (subject.mission, math.inf))
    return {
        name: {"up": up, "probability": share, "steady_probability": steady}
        for name, up, share, steady in zip(
            result.chain.names, result.chain.up.tolist(), now, settled, strict=True
        )
    }
