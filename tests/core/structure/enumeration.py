"""Random small structures, and their results from trying every state: the check on the engine."""

import random
from fractions import Fraction
from itertools import combinations
from math import prod

from store_tui.core.structure import Const, Gate, Link, Network, Ref

COHERENT = ["series", "parallel", "kofn", "and", "or", "vote", "inhibit", "network"]
ANY = [*COHERENT, "not", "xor", "nand", "nor"]


def random_network(rng, names, junctions=4, most_links=7):
    links = [
        Link(
            str(rng.randrange(junctions)),
            str(rng.randrange(junctions)),
            rng.choice(names),
            rng.random() < 0.5,
        )
        for _ in range(rng.randint(0, most_links - 2))
    ]
    links += [Link("0", "2", rng.choice(names)), Link(str(junctions - 1), "1", rng.choice(names), True)]
    rng.shuffle(links)
    return Network(tuple(links), "0", "1")


def random_structure(seed):
    """(top, definitions). Even seeds are coherent. Names are mostly used once, so that modules occur."""
    rng = random.Random(seed)
    unused = [f"c{i}" for i in range(rng.randint(2, 8))]
    names, definitions = list(unused), {}

    def pick():
        if rng.random() < 0.04:
            return Const(rng.random() < 0.5)
        if unused and rng.random() < 0.7:
            name = unused.pop(rng.randrange(len(unused)))
            return definitions[name] if name in definitions and rng.random() < 0.5 else Ref(name)
        return Ref(rng.choice(names))

    for number in range(rng.randint(1, 7)):
        kind = rng.choice(ANY if seed % 2 else COHERENT)
        count = {"not": 1, "inhibit": 2}.get(kind) or rng.randint(2, 4)
        k = rng.randint(1, count) if kind in ("kofn", "vote") else None
        name = f"g{number}"
        definitions[name] = (
            random_network(rng, names) if kind == "network" else Gate(kind, [pick() for _ in range(count)], k)
        )
        names.append(name)
        unused.append(name)
    gates = [Ref(name) for name in unused if name in definitions]
    return Gate(rng.choice(["and", "or"]), gates), definitions


def has_failed(node, definitions, failed):
    if isinstance(node, Const):
        return node.value
    if isinstance(node, Ref):
        known = node.name in definitions
        return has_failed(definitions[node.name], definitions, failed) if known else node.name in failed
    if isinstance(node, Network):
        working = [link for link in node.links if not has_failed(Ref(link.component), definitions, failed)]
        reached = {node.source}
        for _ in working:
            reached |= {link.end for link in working if link.begin in reached}
            reached |= {link.begin for link in working if link.two_way and link.end in reached}
        return node.sink not in reached
    down, size, k = (
        sum(has_failed(x, definitions, failed) for x in node.inputs),
        len(node.inputs),
        node.k or 0,
    )
    return {
        **dict.fromkeys(["series", "or"], down > 0),
        **dict.fromkeys(["parallel", "and", "inhibit"], down == size),
        **dict.fromkeys(["not", "nor"], down == 0),
        "kofn": size - down < k,
        "vote": down >= k,
        "nand": down < size,
        "xor": down % 2 == 1,
    }[node.kind]


def subsets(names):
    return [frozenset(chosen) for k in range(len(names) + 1) for chosen in combinations(names, k)]


def failed_states(node, definitions, names):
    return {state for state in subsets(names) if has_failed(node, definitions, state)}


def chance(states, fails):
    """The exact probability of being in one of `states`, each the set of the components that have failed."""
    exact = {name: Fraction(q) for name, q in fails.items()}
    return sum(prod(q if name in state else 1 - q for name, q in exact.items()) for state in states)


def minimal(sets):
    return {one for one in sets if not any(other < one for other in sets)}


def random_chances(seed, names):
    rng = random.Random(seed)
    return {name: rng.randint(1, 63) / 64 for name in names}
