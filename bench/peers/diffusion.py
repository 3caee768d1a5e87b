"""diffusion.py landlab|fastscapelib PROBLEM: times a peer on a problem of diffusion-problem.js.

The problem is JSON, and so is the answer: steps, seconds, and the final elevation or its error.
"""
import json
import sys
import time
from types import SimpleNamespace

import numpy as np


def ground(problem, wave, positions, factor=lambda kx, ky: 1):
    elevation = np.full((positions.size, positions.size), -float(problem.meanDepth))
    for m, n, amplitude in problem.modes:
        kx, ky = np.pi * np.array([m, n]) / (problem.cells * problem.cellSize)
        elevation += amplitude * factor(kx, ky) * np.outer(wave(ky * positions), wave(kx * positions))
    return elevation


def run_landlab(problem):
    from landlab import RasterModelGrid
    from landlab.components import LinearDiffuser, SimpleSubmarineDiffuser

    # A ring of closed nodes makes the core nodes the cells of a closed basin.
    grid = RasterModelGrid((problem.cells + 2,) * 2, xy_spacing=problem.cellSize)
    grid.set_closed_boundaries_at_grid_edges(True, True, True, True)
    centres = (np.arange(problem.cells) + 0.5) * problem.cellSize
    start = np.pad(ground(problem, np.cos, centres), 1, mode='edge').ravel()
    elevation = grid.add_field('topographic__elevation', start.copy(), at='node')
    k = float(problem.diffusivity)
    if problem.law == 'linear':
        diffuser = LinearDiffuser(grid, linear_diffusivity=k)
    else:
        diffuser = SimpleSubmarineDiffuser(
            grid, wave_base=problem.waveBase, shallow_water_diffusivity=k, tidal_range=0
        )
    # This builds the grid's lazy tables and finds the stable step, off the clock.
    diffuser.run_one_step(0)

    started = time.perf_counter()
    if problem.law == 'linear':
        diffuser.run_one_step(problem.span)
        steps = int(np.ceil(problem.span / diffuser.time_step))
    else:
        steps, remaining = 0, problem.span
        while remaining > 0:
            # A hair under the stable step: at that step, Landlab would add a substep of no length.
            step = min(remaining, 0.9999 * problem.stepShare * diffuser.time_step)
            diffuser.run_one_step(step)
            steps, remaining = steps + 1, remaining - step
    seconds = time.perf_counter() - started
    return {'steps': steps, 'seconds': seconds, 'elevation': elevation[grid.core_nodes].tolist()}


def run_fastscapelib(problem):
    """Its borders are fixed, so it gets sines on the cells' corners, which decay as the cosines do."""
    import fastscapelib

    dx, k = float(problem.cellSize), float(problem.diffusivity)
    corners = np.arange(problem.cells + 1) * dx
    grid = fastscapelib.RasterGrid([corners.size] * 2, [dx, dx], fastscapelib.NodeStatus.FIXED_VALUE)
    eroder = fastscapelib.DiffusionADIEroder(grid, k)

    def decay(*wavenumbers):
        return np.exp(-k * problem.span * sum((2 / dx * np.sin(w * dx / 2)) ** 2 for w in wavenumbers))

    start, exact = ground(problem, np.sin, corners), ground(problem, np.sin, corners, decay)

    def solve(steps):
        elevation = start.copy()
        started = time.perf_counter()
        for _ in range(steps):
            elevation -= eroder.erode(elevation, problem.span / steps)
        seconds = time.perf_counter() - started
        error = float(np.linalg.norm(elevation - exact)) / problem.cells
        return {'steps': steps, 'seconds': seconds, 'error': error}

    if hasattr(problem, 'steps'):
        return solve(problem.steps)
    too_few, enough = 0, 1
    while solve(enough)['error'] > problem.error:
        too_few, enough = enough, 2 * enough
        if enough > 4096:
            sys.exit('fastscapelib does not reach the error')
    while enough - too_few > 1:
        middle = (too_few + enough) // 2
        if solve(middle)['error'] > problem.error:
            too_few = middle
        else:
            enough = middle
    return {'steps': enough}


if __name__ == '__main__':
    run = {'landlab': run_landlab, 'fastscapelib': run_fastscapelib}[sys.argv[1]]
    print(json.dumps(run(SimpleNamespace(**json.loads(sys.argv[2])))))
