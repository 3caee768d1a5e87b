#include "surface/sweep.h"

#include <algorithm>
#include <vector>

#include "surface/cell_solver.h"

namespace clinoform {
namespace {

// The neighbours are about to move, so an exact root would be wasted.
constexpr double kSweepReduction = 0.02;

template <class Solver>
CLINOFORM_INLINE void storeUnknowns(Transport& t, int cell, const Solver& solver) {
  const int count = solver.share.size();
  const double scale = 1 / solver.total;
  t.arrays.change[cell] = solver.change;
  if (!t.lagged) t.arrays.limiter[cell] = solver.limited ? solver.total : 1;
  for (int i = 0; i < count; ++i) {
    t.arrays.fraction[static_cast<size_t>(cell) * count + i] = solver.share[i] * scale;
  }
  t.arrays.limited[cell] = static_cast<uint8_t>(solver.limited && !t.lagged);
}

template <int Count>
void sweepRun(Transport& t, const DownhillOrder::Run& run, double negligible) {
  CellSolver<Count, Slopes::kFollow> solver(t);
  const int count = solver.share.size();
  for (int place = run.begin; place < run.end; ++place) {
    const int cell = t.order.cellAt(place);
    solver.solve(cell, negligible, kSweepReduction);
    const size_t first = static_cast<size_t>(cell) * count;
    const double scale = solver.limited && !t.lagged ? 1 : solver.gate / solver.total;
    t.level[cell] = solver.level;
    for (int i = 0; i < count; ++i) {
      t.potential[first + i] = solver.potential[i];
      t.diffusivity[first + i] = solver.diffusivity[i];
      t.mobile[first + i] = solver.share[i] * scale;
    }
    storeUnknowns(t, cell, solver);
  }
}

template <int Count>
void settleRun(Transport& t, const DownhillOrder::Run& run, double* exported) {
  CellSolver<Count, Slopes::kFrozen> solver(t);
  const int count = solver.share.size();
  for (int place = run.begin; place < run.end; ++place) {
    const int cell = t.order.cellAt(place);
    solver.solve(cell, 0, 0);
    for (int i = 0; i < count; ++i) {
      t.mobile[static_cast<size_t>(cell) * count + i] = solver.gate * solver.share[i];
    }
    if (t.arrays.outlet[cell] > 0) {
      for (int i = 0; i < count; ++i) exported[i] += solver.exported(i);
    }
    if (solver.change > 0) solver.change *= solver.total;
    storeUnknowns(t, cell, solver);
  }
}

// Done apart from the downhill pass, so that beds lie in memory in the order of their cells.
void updateColumns(Transport& t, int32_t layer) {
  t.forEachTile([&](int /*tile*/, int begin, int end) {
    Lanes<kAnyCount> solids(t.lithologies);
    for (int cell = begin; cell < end; ++cell) {
      const double change = t.arrays.change[cell];
      if (change < 0) t.columns.erode(cell, -change);
      if (!(change > 0)) continue;
      for (int i = 0; i < t.lithologies; ++i) solids[i] = change * t.arrays.fraction[t.at(cell) + i];
      t.columns.deposit(cell, layer, solids.data());
    }
  });
}

}  // namespace

void sweep(Transport& t, double negligible) {
  t.order.sort(t.level);
  withLanes(t.lithologies, [&](auto count) {
    t.order.forEachRun([&](const auto& run) { sweepRun<count()>(t, run, negligible); });
  });
}

void settle(Transport& t, int32_t layer, std::span<double> exported) {
  std::vector<double> byTile(t.at(t.mesh.tiles()));
  t.order.sort(t.level);
  withLanes(t.lithologies, [&](auto count) {
    t.order.forEachRun([&](const auto& run) { settleRun<count()>(t, run, &byTile[t.at(run.tile)]); });
  });
  updateColumns(t, layer);
  std::fill(exported.begin(), exported.end(), 0.0);
  for (size_t i = 0; i < byTile.size(); ++i) exported[i % t.lithologies] += byTile[i];
}

void deriveLimiter(Transport& t) {
  const SurfaceArrays& a = t.arrays;
  t.order.sort(t.level);
  t.order.forEachRun([&](const DownhillOrder::Run& run) {
    for (int place = run.begin; place < run.end; ++place) {
      const int cell = t.order.cellAt(place);
      double available = t.mesh.area[cell] * t.perYear * a.erodible[cell];
      double demand = a.outlet[cell];
      for (int i = 0; i < t.lithologies; ++i) available += a.supply[t.at(cell) + i];
      for (int slot = 0; slot < kSlots; ++slot) {
        const int other = t.mesh.neighbour[Mesh::edge(cell, slot)];
        const bool fed = isAbove(t.level[other], other, t.level[cell], cell);
        const int upper = fed ? other : cell;
        double flux = 0;
        for (int i = 0; i < t.lithologies; ++i) {
          flux += a.fraction[t.at(upper) + i] *
                  std::abs(t.potential[t.at(cell) + i] - t.potential[t.at(other) + i]);
        }
        flux *= t.mesh.transmissibility[Mesh::edge(cell, slot)];
        if (fed) {
          available += a.limiter[other] * flux;
        } else {
          demand += flux;
        }
      }
      a.limiter[cell] = available < demand ? available / demand : 1;
    }
  });
}

}  // namespace clinoform
