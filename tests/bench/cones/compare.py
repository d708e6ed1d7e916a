#!/usr/bin/env python3
"""Times Slater and CVXOPT on sums of norms: compare.py [SLATER]. Needs python3-cvxopt.

Slater's time is the processor time of the whole process, with reading and the check of its proof.
CVXOPT's is that of its solver call alone, on sparse matrices, at its default tolerances.
"""
import json
import math
import resource
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass, field

from cvxopt import matrix, solvers, spmatrix

Affine = dict[int, float]  # the key -1 holds the constant


@dataclass
class Problem:
    """minimise Σ (x_j - centre_j)² / 2 + Σ ‖norm‖ subject to each row >= 0"""

    name: str
    size: int
    norms: list[list[Affine]]
    centres: dict[int, float] = field(default_factory=dict)
    rows: list[Affine] = field(default_factory=list)


def polyline(segments: int) -> Problem:
    def point(i: int, axis: int, sign: float) -> Affine:
        ends = {0: (0.0, 0.0), segments: (8.0, 0.0)}
        return {-1: sign * ends[i][axis]} if i in ends else {2 * (i - 1) + axis: sign}

    norms = [[point(i + 1, axis, 1) | point(i, axis, -1) for axis in (0, 1)] for i in range(segments)]
    over = point(segments // 2, 1, 1) | {-1: -3.0}
    return Problem(f"Polyline, {segments} segments", 2 * (segments - 1), norms, rows=[over])


def denoising(side: int) -> Problem:
    def pixel(i: int, j: int) -> float:
        inside = math.hypot(i - side / 2, j - side / 2) < 0.3 * side
        return 200 * inside + 25 * math.sin(7 * i * j + i)

    corners = [side * i + j for i in range(side - 1) for j in range(side - 1)]
    norms = [[{k + side: 25.0, k: -25.0}, {k + 1: 25.0, k: -25.0}] for k in corners]
    centres = {side * i + j: pixel(i + 1, j + 1) for i in range(side) for j in range(side)}
    return Problem(f"Image, {side} by {side}", side * side, norms, centres)


def formula(affine: Affine) -> str:
    return " + ".join(f"{value!r}" + (f"*x[{j}]" if j >= 0 else "") for j, value in affine.items())


def by_slater(program: str, problem: Problem) -> tuple[float, float]:
    terms = [f"0.5*(x[{j}] - {centre!r})^2" for j, centre in problem.centres.items()]
    terms += [f"norm({', '.join(map(formula, norm))})" for norm in problem.norms]
    text = f"var x{{0..{problem.size - 1}}};\nminimize f: " + "\n + ".join(terms) + ";\n"
    text += "".join(f"r{k}: {formula(row)} >= 0;\n" for k, row in enumerate(problem.rows))
    with tempfile.NamedTemporaryFile("w", suffix=".slt") as model:
        model.write(text)
        model.flush()
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        run = subprocess.run([program, "solve", "--json", model.name], capture_output=True, check=True)
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
    seconds = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    return json.loads(run.stdout)["objective"], seconds


def by_cvxopt(problem: Problem) -> tuple[float, float]:
    size = problem.size + len(problem.norms)
    rows = list(problem.rows)
    for k, norm in enumerate(problem.norms):
        rows += [{problem.size + k: 1.0}, *norm]
    entries = [(-value, i, j) for i, row in enumerate(rows) for j, value in row.items() if j >= 0]
    g = spmatrix(*map(list, zip(*entries)), (len(rows), size), "d")
    h = matrix([float(row.get(-1, 0)) for row in rows])
    cost = matrix([-problem.centres.get(j, 0.0) for j in range(problem.size)] + [1.0] * len(problem.norms))
    dims = {"l": len(problem.rows), "q": [len(norm) + 1 for norm in problem.norms], "s": []}
    squared = list(problem.centres)
    options = {"show_progress": False}
    start = time.process_time()
    if squared:
        p = spmatrix(1.0, squared, squared, (size, size))
        result = solvers.coneqp(p, cost, g, h, dims, options=options)
    else:
        result = solvers.conelp(cost, g, h, dims, options=options)
    constant = sum(centre * centre for centre in problem.centres.values()) / 2
    return result["primal objective"] + constant, time.process_time() - start


def main() -> None:
    program = sys.argv[1] if len(sys.argv) > 1 else "build/app/slater"
    print("| Model | Slater, s | CVXOPT, s | Relative difference of the optima |\n|---|---|---|---|")
    for problem in polyline(100), polyline(500), denoising(16), denoising(32):
        ours, our_time = by_slater(program, problem)
        theirs, their_time = by_cvxopt(problem)
        difference = abs(ours / theirs - 1)
        print(f"| {problem.name} | {our_time:.2f} | {their_time:.2f} | {difference:.0e} |", flush=True)


if __name__ == "__main__":
    main()
