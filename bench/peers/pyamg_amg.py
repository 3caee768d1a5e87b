"""Times PyAMG on one matrix, for several settings. Arguments and output are those of hypre_amg.c."""

import json
import sys
import time
from pathlib import Path

import numpy as np
import pyamg
from scipy.sparse import csr_matrix

ONE_WAY = {
    "presmoother": ("gauss_seidel", {"sweep": "forward"}),
    "postsmoother": ("gauss_seidel", {"sweep": "backward"}),
}
TWO_PASS = {"CF": ("RS", {"second_pass": True})}

# The name, the hierarchy, its options, and the Krylov method around it.
SETTINGS = [
    ("Ruge-Stüben, FGMRES", pyamg.ruge_stuben_solver, {}, "fgmres"),
    ("two-pass Ruge-Stüben, FGMRES", pyamg.ruge_stuben_solver, TWO_PASS, "fgmres"),
    ("two-pass Ruge-Stüben, cycles alone", pyamg.ruge_stuben_solver, TWO_PASS, None),
    ("two-pass Ruge-Stüben, BiCGStab", pyamg.ruge_stuben_solver, TWO_PASS, "bicgstab"),
    (
        "two-pass Ruge-Stüben, one-way sweeps, BiCGStab",
        pyamg.ruge_stuben_solver,
        TWO_PASS | ONE_WAY,
        "bicgstab",
    ),
    ("smoothed aggregation, BiCGStab", pyamg.smoothed_aggregation_solver, {}, "bicgstab"),
]


def main(folder, tolerance, repeats):
    start, column = (np.fromfile(folder / name, np.int32) for name in ("start", "column"))
    value, b = (np.fromfile(folder / name) for name in ("value", "rhs"))
    matrix = csr_matrix((value, column, start), shape=(b.size, b.size))
    for k, (name, build, options, krylov) in enumerate(SETTINGS):
        times = []
        for _ in range(repeats):
            residuals = []
            started = time.process_time()
            hierarchy = build(matrix, max_coarse=50, **options)
            x = hierarchy.solve(b, tol=tolerance, maxiter=60, accel=krylov, residuals=residuals)
            times.append(time.process_time() - started)
        x.tofile(folder / f"solution-{k}")
        print(json.dumps({"setting": name, "seconds": min(times), "iterations": len(residuals) - 1}))


main(Path(sys.argv[1]), float(sys.argv[2]), int(sys.argv[3]))
