#!/usr/bin/env python3
"""Speed peer for real plants: policy iteration with SciPy, on SuperLU and on LAPACK's banded solver.

Reads a JSON list of scenarios (caps set, no fill-rate target) on standard input and prints, for each,
{"cost", "lowerBound", "ms", "solver"}: the best time of the faster solver. Building the chain is not timed.
Run it on one thread, as lapack_peer.py says.

The chain is taken from move to move. Each choice open to a state is a row: the chances of the next state, the cost
until then and the time until then. To start the line is to pay for it and take the row of the state that follows.
"""
import json
import math
import sys
import time

import numpy as np
import scipy.sparse as sp
from scipy.linalg.lapack import dgbtrf, dgbtrs
from scipy.sparse.linalg import splu


def phase_type(cv: float) -> tuple:
    """For a mean of 1: the chances of the first phase, the rates between phases, and the rates of ending."""
    square = max(cv, 0.25) ** 2
    if square == 1:
        return np.ones(1), np.zeros((1, 1)), np.ones(1)
    if square > 1:
        p = (1 + math.sqrt((square - 1) / (square + 1))) / 2
        return np.array([p, 1 - p]), np.zeros((2, 2)), np.array([2 * p, 2 - 2 * p])
    k = math.ceil(1 / square - 1e-9)
    p = max(0, (k * square - math.sqrt(max(0, k * (1 + square) - k * k * square))) / (1 + square))
    onward, ends = np.eye(k, k=1), np.eye(k)[-1]
    onward[k - 2, k - 1], ends[k - 2] = 1 - p, p
    return np.eye(k)[0], (k - p) * onward, (k - p) * ends


def kron(*parts):
    whole = sp.csr_matrix(parts[0])
    for part in parts[1:]:
        whole = sp.kron(whole, sp.csr_matrix(part), format="csr")
    return whole


class Cells:
    """The pairs (n, i), and what an order, a service and a new item do to each."""

    def __init__(self, p: dict):
        owes, top = p.get("backorders", False), p["maxStock"]
        if p.get("shipFromStock"):
            room = p["maxCustomers"] if owes else 0
            net = np.arange(-room, top + 1)
            self.n, self.i = np.maximum(-net, 0), np.maximum(net, 0)
            sizes = p.get("orderSizes", [{"size": 1, "share": 1}])
            total = sum(size["share"] for size in sizes)
            self.order = sum(size["share"] / total * self.shift(-size["size"]) for size in sizes)
            self.lost = sum(size["share"] / total * np.maximum(size["size"] - net - room, 0) for size in sizes)
            self.serves, self.served = np.zeros(len(net), bool), self.shift(0)
        else:
            room = p["maxCustomers"]
            self.n, self.i = np.divmod(np.arange((room + 1) * (top + 1)), top + 1)
            joins = (self.n < room) & ((self.i > 0) | owes)
            self.order, self.lost = self.shift((top + 1) * joins), 1.0 * ~joins
            self.serves = (self.n > 0) & (self.i > 0)
            self.served = self.shift(-(top + 2) * self.serves)
        self.makes = self.i < top
        self.made = self.shift(1 * self.makes)
        self.must_make = (self.i == 0) & ((self.n == room) if owes else (self.n > 0))

    def shift(self, by):
        cell = np.arange(len(self.n))
        return sp.csr_matrix((np.ones(len(cell)), (cell, np.maximum(cell + by, 0))), shape=(len(cell),) * 2)


class Chain:
    """States run by cell, then line (resting, running, each phase of a set-up), then order, service and work phase."""

    def __init__(self, p: dict):
        cells = self.cells = Cells(p)
        modes = sorted(p.get("modes") or [{"rate": p.get("minRate", 0)}, {"rate": p["maxRate"]}], key=lambda m: m["rate"])
        self.alpha = p["discountRate"] if p.get("criterion") == "discounted" else 0.0
        remembers = bool(p.get("setupCost") or p.get("setupTime"))
        setup = phase_type(p.get("setupCv", 1)) if p.get("setupTime") else (np.zeros(0),) * 3
        lines = 2 + len(setup[0]) if remembers else 1
        clocks = [phase_type(p.get(key, 1)) for key in ("arrivalCv", "serviceCv", "productionCv")]
        if p.get("shipFromStock"):
            clocks[1] = phase_type(1)
        same = [np.eye(len(clock[0])) for clock in clocks]
        fresh = np.kron(np.kron(clocks[0][0], clocks[1][0]), clocks[2][0])
        phases = self.phases = len(fresh)
        size = self.size = len(cells.n) * lines * phases
        cell, line = np.divmod(np.arange(size) // phases, lines)

        def moves(at: int, where, leads_to):
            first, onward, ends = clocks[at]
            inner, restart = (kron(*same[:at], part, *same[at + 1 :]) for part in (onward, np.outer(ends, first)))
            on = sp.diags(1.0 * where)
            ending = np.tile(np.asarray(restart.sum(axis=1)).ravel(), size // phases)
            return kron(on, np.eye(lines), inner) + kron(on @ leads_to, np.eye(lines), restart), ending

        orders, ordering = moves(0, cells.n >= 0, cells.order)
        free = p["arrivalRate"] * orders + p.get("serviceRate", 0) * moves(1, cells.serves, cells.served)[0]
        if p.get("setupTime"):
            steps = np.zeros((lines, lines))
            steps[2:, 2:], steps[2:, 1] = setup[1], setup[2]
            free = free + kron(sp.eye(len(cells.n)), steps / p["setupTime"], np.eye(phases))
        work, finishing = moves(2, cells.makes, cells.made)
        n, i = cells.n[cell], cells.i[cell]
        base = p["holdingCost"] * i + (p.get("waitingCost", 0) + p.get("stockoutWaitCost", 0) * (i == 0)) * n
        base = base + p.get("lostSaleCost", 0) * p["arrivalRate"] * ordering * cells.lost[cell]
        item = (p.get("unitCost", 0) + p.get("overstockCost", 0) * (i > p.get("overstockLevel", 0))) * cells.makes[cell]

        # A block of rows for each mode, then one for starting.
        blocks = []
        for mode in modes:
            rates = free + mode["rate"] * work
            stay = 1 / (np.asarray(rates.sum(axis=1)).ravel() + self.alpha)
            cost = base + mode.get("runningCost", 0) + mode["rate"] * finishing * item
            blocks.append((sp.diags(stay) @ rates, stay * cost, stay))
        state = np.arange(size)
        may_rest = ~cells.must_make[cell] | (modes[0]["rate"] > 0)
        runs = [(at * size + state, cells.makes[cell] & (line == remembers)) for at in range(1, len(modes))]
        options = [(state - phases * (line == 1), may_rest | (line > 1)), *runs]
        starts = np.zeros((lines, lines))
        starts[:2, 2:] = setup[0]
        for at in [0] if p.get("setupTime") else range(1, len(modes) if remembers else 0):
            if at > 0:
                starts[0, 1] = 1
            jump = kron(sp.eye(len(cells.n)), starts, np.eye(phases))
            chances, cost, stay = blocks[at]
            options.append((len(blocks) * size + state, cells.makes[cell] & (line < (1 if at else 2))))
            blocks.append((jump @ chances, p.get("setupCost", 0) + jump @ cost, jump @ stay))
        self.chances = sp.vstack([block[0] for block in blocks], format="csr")
        self.chances.eliminate_zeros()
        self.costs, self.stays = (np.concatenate([block[at] for block in blocks]) for at in (1, 2))
        self.rows = np.array([rows for rows, _ in options])
        self.barred = np.where(np.array([allowed for _, allowed in options]), 0, np.inf)
        origin = int(np.flatnonzero((cells.n == 0) & (cells.i == 0))[0])
        self.start = np.zeros(size)
        self.start[origin * lines * phases :][:phases] = fresh
        self.anchor = ((origin + 1) * lines + remembers) * phases
        # Start at a sixth of the store or less, and run to a third.
        wanted = np.where(i - n <= p["maxStock"] // np.where(line == remembers, 3, 6), 1, 0)
        wanted = wanted * np.where(line == remembers, len(modes) - 1, len(options) - 1)
        self.first = np.where(self.barred[wanted, state] == 0, wanted, self.barred.argmin(axis=0))


def super_lu(matrix):
    factors = splu(matrix.tocsc())
    return lambda right, transposed=False: factors.solve(right, "T" if transposed else "N")


def banded(matrix):
    entries = matrix.tocoo()
    offsets = entries.row - entries.col
    below, above = offsets.max(), -offsets.min()
    band = np.zeros((2 * below + above + 1, matrix.shape[0]), order="F")
    band[below + above + offsets, entries.col] = entries.data
    factors, pivots, _ = dgbtrf(band, below, above, overwrite_ab=True)
    return lambda right, transposed=False: dgbtrs(factors, below, above, right, pivots, trans=int(transposed))[0]


def evaluate(chain: Chain, choice, factor) -> tuple:
    """The cost of a policy, the value of each choice in each state, and a function for the time spent in each."""
    rows = chain.rows[choice, np.arange(chain.size)]
    diagonal = np.ones(chain.size)
    diagonal[chain.anchor] += chain.alpha == 0
    solve = factor(sp.diags(diagonal, format="csr") - chain.chances[rows])
    if chain.alpha:
        values, gain, source = solve(chain.costs[rows]), 0, chain.start
        cost = chain.start @ values
    else:
        both = solve(np.column_stack([chain.costs[rows], chain.stays[rows]]))
        cost = gain = both[chain.anchor, 0] / both[chain.anchor, 1]
        values, source = both[:, 0] - gain * both[:, 1], diagonal - 1
    scores = (chain.costs - gain * chain.stays + chain.chances @ values)[chain.rows] - values
    return float(cost), scores, lambda: np.abs(solve(source, True)) * chain.stays[rows]


def improved(choice, scores, margin: float):
    best = scores.argmin(axis=0)
    state = np.arange(len(choice))
    return np.where(scores[best, state] < scores[choice, state] - margin, best, choice)


def solve(chain: Chain, factor) -> dict:
    choice = chain.first
    while True:
        bound, scores, times = evaluate(chain, choice, factor)
        better = improved(choice, scores + chain.barred, 1e-10 * bound)
        if (better == choice).all():
            break
        choice = better
    # Nobody can see a phase: average each choice's value over the phases, and keep a step only if the cost falls.
    cost, rule = (math.inf, None) if chain.phases > 1 else (bound, choice)
    while chain.phases > 1:
        weights = (times() + 1e-300).reshape(-1, chain.phases)
        means = (scores.reshape(len(scores), -1, chain.phases) * weights).sum(axis=2) / weights.sum(axis=1)
        means = means + chain.barred[:, :: chain.phases]
        better = means.argmin(axis=0) if rule is None else improved(rule, means, 1e-10 * bound)
        if rule is not None and (better == rule).all():
            break
        next_cost, scores, times = evaluate(chain, np.repeat(better, chain.phases), factor)
        if next_cost >= cost:
            break
        cost, rule = next_cost, better
    return {"cost": cost, "lowerBound": bound}


def measure(scenario: dict) -> dict:
    chain, results = Chain(scenario), []
    for name, factor in (("SuperLU", super_lu), ("banded", banded)):
        times, deadline = [], time.perf_counter() + 0.5
        while len(times) < 2 or time.perf_counter() < deadline:
            start = time.perf_counter()
            answer = solve(chain, factor)
            times.append(time.perf_counter() - start)
        results.append({**answer, "ms": 1000 * min(times), "solver": name})
    return min(results, key=lambda result: result["ms"])


if __name__ == "__main__":
    print(json.dumps([measure(scenario) for scenario in json.load(sys.stdin)]))
