"""rivers.py landlab|badlands|fastscapelib PROBLEM: times a peer on the problem of river-problem.js.

The problem is JSON, and names a file of the ground in 64-bit floats. The answer is JSON: the steps'
processor seconds, and the m³ gained by each node that starts on land, and in the sea.
"""
import contextlib
import json
import math
import sys
import tempfile
import time
from pathlib import Path
from types import SimpleNamespace

import numpy as np

AREA_EXPONENT, SLOPE_EXPONENT = 0.5, 1.0
EXPONENTS = {'m_sp': AREA_EXPONENT, 'n_sp': SLOPE_EXPONENT}


def time_steps(problem, advance):
    started = time.process_time()
    for _ in range(problem.steps):
        advance(problem.span / problem.steps)
    return time.process_time() - started


def flood_and_deposit(problem, grid):
    from landlab.components import ErosionDeposition, PriorityFloodFlowRouter

    # With eight neighbours this router calls NumPy at each node, and is several times slower.
    router = PriorityFloodFlowRouter(grid, flow_metric='D4', runoff_rate=problem.rain)
    eroder = ErosionDeposition(
        grid, K=problem.erodibility, v_s=problem.rain, smooth_threshold=False, **EXPONENTS
    )
    return router, eroder.run_one_step


def accumulate_and_space(problem, grid):
    from landlab.components import FlowAccumulator, SpaceLargeScaleEroder

    router = FlowAccumulator(grid, flow_director='D8', runoff_rate=problem.rain)
    soil, k = grid.add_zeros('soil__depth', at='node'), problem.erodibility
    eroder = SpaceLargeScaleEroder(
        grid, K_sed=k, K_br=k, phi=0, H_star=1.0, v_s=problem.rain, **EXPONENTS
    )

    def erode(step):
        # SPACE rebuilds the ground from bedrock and soil, which would undo the diffusion.
        grid.at_node['bedrock__elevation'][:] = grid.at_node['topographic__elevation'] - soil
        eroder.run_one_step(step)

    return router, erode


def run_landlab(problem, ground):
    from landlab import RasterModelGrid
    from landlab.components import LinearDiffuser

    grid = RasterModelGrid((problem.cells + 2,) * 2, xy_spacing=problem.cellSize)
    start = np.pad(ground, 1, mode='edge').ravel()
    elevation = grid.add_field('topographic__elevation', start.copy(), at='node')
    grid.status_at_node[start < 0] = grid.BC_NODE_IS_FIXED_VALUE
    # The flood starts from the edge, so the south, which is under the sea, stays open.
    grid.set_closed_boundaries_at_grid_edges(True, True, True, False)
    rivers = {'ErosionDeposition': flood_and_deposit, 'SPACE': accumulate_and_space}
    router, erode = rivers[problem.eroder](problem, grid)
    diffuser = LinearDiffuser(grid, linear_diffusivity=problem.diffusivity)
    # These build the grid's lazy tables off the clock.
    router.run_one_step()
    diffuser.run_one_step(0)

    def advance(step):
        router.run_one_step()
        erode(step)
        diffuser.run_one_step(step)

    seconds = time_steps(problem, advance)
    return seconds, start, (elevation - start) * grid.cell_area_at_node


def run_fastscapelib(problem, ground):
    import fastscapelib as fs

    grid = fs.RasterGrid(list(ground.shape), [problem.cellSize] * 2, fs.NodeStatus.CORE)
    graph = fs.FlowGraph(grid, [fs.SingleFlowRouter(), fs.MSTSinkResolver()])
    land = ground >= 0
    graph.base_levels = np.flatnonzero(~land).tolist()
    eroder = fs.SPLEroder(graph, problem.erodibility, AREA_EXPONENT, SLOPE_EXPONENT, 1e-5)
    diffuser = fs.DiffusionADIEroder(grid, problem.diffusivity)
    elevation, discharge = ground.copy(), np.empty_like(ground)

    def advance(step):
        graph.update_routes(elevation)
        graph.accumulate(discharge, problem.rain)
        elevation[:] -= eroder.erode(elevation, discharge, step)
        elevation[:] -= land * diffuser.erode(elevation, step)

    seconds = time_steps(problem, advance)
    return seconds, ground, (elevation - ground) * problem.cellSize**2


def badlands_input(problem):
    step = math.ceil(problem.span / problem.steps)
    return f"""<badlands>
      <grid><demfile>ground.csv</demfile><boundary>wall</boundary></grid>
      <time>
        <start>0</start><end>{2 * problem.span}</end><display>{problem.span}</display>
        <mindt>{step}</mindt><maxdt>{step}</maxdt>
      </time>
      <sea><position>0</position></sea>
      <precipitation>
        <climates>1</climates>
        <rain><rstart>0</rstart><rend>{2 * problem.span}</rend><rval>{problem.rain}</rval></rain>
      </precipitation>
      <sp_law>
        <dep>1</dep><m>{AREA_EXPONENT}</m><n>{SLOPE_EXPONENT}</n>
        <erodibility>{problem.erodibility}</erodibility>
      </sp_law>
      <creep><caerial>{problem.diffusivity}</caerial><cmarine>{problem.diffusivity}</cmarine></creep>
      <outfolder>output</outfolder>
    </badlands>"""


def run_badlands(problem, ground):
    from badlands import checkPoints
    from badlands.model import Model

    # Badlands writes its maps at the start and at the end of the span. Reading the clock in their
    # place times the steps alone.
    clock = []
    checkPoints.write_checkpoints = lambda *_: clock.append(time.process_time())
    centres = (np.arange(problem.cells) + 0.5) * problem.cellSize
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        columns = [*np.meshgrid(centres, centres), ground]
        np.savetxt('ground.csv', np.column_stack([column.ravel() for column in columns]), '%.6f')
        Path('input.xml').write_text(badlands_input(problem))
        model = Model()
        model.load_xml('input.xml')
        # It shuffles its outlets, from a seed that differs at each load.
        np.random.seed(0)
        start = model.elevation.copy()
        # It takes no steps after the last map that is due, so it is sent a little further.
        model.run_to_time(problem.span + 1)
    volumes = (model.elevation - start) * model.FVmesh.control_volumes
    inside = model.flow.insideIDs
    return clock[1] - clock[0], start[inside], volumes[inside]


if __name__ == '__main__':
    run = {'landlab': run_landlab, 'badlands': run_badlands, 'fastscapelib': run_fastscapelib}
    problem = SimpleNamespace(**json.loads(sys.argv[2]))
    # Whole numbers arrive as integers, which the compiled routines refuse.
    for name in ('cellSize', 'rain', 'diffusivity'):
        setattr(problem, name, float(getattr(problem, name)))
    ground = np.fromfile(problem.groundFile).reshape(problem.cells, problem.cells)
    with contextlib.redirect_stdout(sys.stderr):
        seconds, start, volumes = run[sys.argv[1]](problem, ground)
    land, sea = volumes[start >= 0].tolist(), volumes[start < 0].tolist()
    print(json.dumps({'seconds': seconds, 'land': land, 'sea': sea}))
