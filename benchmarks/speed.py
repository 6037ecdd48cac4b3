"""Time rotaframe and its peers in turn, and print each peer's time over ours.

    python benchmarks/speed.py [--chart FILE] [--seconds S] [--only single|batches|poses]

Contenders take turns within each round, and each keeps its best round, so that a busy machine
slows them alike. A ratio above 1 means rotaframe is faster. Set ROTAFRAME_NO_EXTENSION=1 to
measure an install without a compiler.
"""

import argparse
import math
import os
import platform
import timeit
from importlib.metadata import version
from pathlib import Path

import races

import rotaframe

DEFAULT = rotaframe.get_backend()
SIZES = (10, 1_000, 100_000, 1_000_000)
ENGINES = {"On NumPy": "numpy", "On Numba": "numba"}


def run(race, operands, seconds, engines):
    """The best time per call of each contender."""
    statements = {"ours": race.ours} | dict.fromkeys(engines, race.ours) | race.peers
    timers = {name: timeit.Timer(code, globals=operands) for name, code in statements.items()}

    def lap(name, calls):
        rotaframe.set_backend(ENGINES.get(name, DEFAULT))
        return timers[name].timeit(calls) / calls

    for name in timers:
        lap(name, 1)  # compiles, and fills caches
    best = {name: lap(name, 1) for name in timers}
    calls = {name: max(2, int(0.01 / best[name])) for name in timers}
    rounds = max(4, math.ceil(seconds / sum(calls[name] * best[name] for name in timers)))
    for _ in range(rounds):
        for name in timers:
            best[name] = min(best[name], lap(name, calls[name]))
    return best


def shown(value):
    return f"{value:.0f}" if value >= 20 else f"{value:.1f}" if value >= 2 else f"{value:.2f}"


def report(title, contests, operands, seconds, rows=0):
    """Print one table, and give the times by the name of each race."""
    engines = ENGINES if rows >= 1000 else {}
    peers = list(dict.fromkeys(peer for race in contests for peer in race.peers))
    header = ["Operation", "Ours (ns a row)" if rows else "Ours (ns)", *engines, "Target", *peers]
    print(f"\n### {title}\n\n| {' | '.join(header)} |\n| --- |{' --: |' * (len(header) - 1)}")
    results = {}
    for race in contests:
        times = results[race.name] = run(race, operands, seconds, engines)
        ratios = {peer: times[peer] / times["ours"] for peer in race.peers}
        cells = {peer: shown(ratio) for peer, ratio in ratios.items()}
        target = ""
        if race.target:
            rival = min(race.rivals, key=ratios.get)
            cells[rival] = f"**{cells[rival]}**"
            target = f"{race.target}{' (missed)' * (ratios[rival] < race.target)}"
        own = [shown(times[name] * 1e9 / (rows or 1)) for name in ("ours", *engines)]
        line = [f"`{race.name}`" if "[" in race.name else race.name, *own, target]
        print("| " + " | ".join(line + [cells.get(peer, "") for peer in peers]) + " |", flush=True)
    return results


def draw(panels, path):
    from matplotlib import pyplot

    figure, axes = pyplot.subplots(1, 2, figsize=(10, 3.8), layout="constrained")
    for ax, (title, results) in zip(axes, panels.items(), strict=True):
        ratios = {name: t["SciPy"] / t["ours"] for name, t in list(results.items())[:8]}
        ax.bar_label(ax.barh(list(ratios), list(ratios.values()), 0.6), fmt=shown, padding=2)
        ax.set(xscale="log", xlim=(0.7, 3 * max(ratios.values())), title=title)
        ax.set_xlabel("SciPy's time over ours")
        ax.axvline(1, color="black", linewidth=0.8)
        ax.invert_yaxis()
    figure.savefig(path, dpi=100)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--chart", type=Path, help="also draw the ratios to SciPy into this file")
    parser.add_argument("--seconds", type=float, default=2.0, help="time spent on each row")
    parser.add_argument("--only", choices=("single", "batches", "poses"))
    options = parser.parse_args()
    if options.chart and options.only:
        parser.error("the chart needs every table")
    packages = ("numpy", "numba", "scipy", "numpy-quaternion", "transforms3d", "pyglm")
    print(f"Python {platform.python_version()} on {platform.machine()}, {os.cpu_count()} cores;")
    print(", ".join(f"{name} {version(name)}" for name in packages), f"; {DEFAULT} back end")

    seconds, panels = options.seconds, {}
    if options.only in (None, "single"):
        tree = races.tree_operands()
        contests = races.SINGLE + [races.TREE] * bool(tree)
        operands = races.single_operands() | (tree or {})
        panels["One rotation"] = report("One value", contests, operands, seconds)
        if not tree:
            print("\nThe frame tree was not measured: it needs tf2 and the TurtleBot's recording.")
    for n in SIZES if options.only in (None, "batches") else ():
        results = report(
            f"{n:,} rotations", races.batch_races(n), races.batch_operands(n), seconds, n
        )
        if n == SIZES[-1]:
            panels["A million rotations"] = results
    if options.only in (None, "poses"):
        report("100,000 poses", races.POSES, races.pose_operands(100_000), seconds, 100_000)
    if options.chart:
        draw(panels, options.chart)


if __name__ == "__main__":
    main()
