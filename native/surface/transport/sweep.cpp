#include "surface/transport/sweep.h"

#include <algorithm>
#include <vector>

#include "surface/transport/cell_update.h"

namespace clinoform {
namespace {

template <class Shape>
void sweepRun(Transport& t, const DownhillOrder::Run& run, double negligible) {
  CellSolver<Shape, Slopes::kFollow> solver(t);
  for (int place = run.begin; place < run.end; ++place) {
    solver.prefetchCell(t.order.cellAhead(place, run));
    updateCell(t, t.order.cellAt(place), solver, negligible);
  }
}

// `t.arrays.change` is still Newton's, at which the step's production is booked.
template <class Shape>
void exportFrom(const Transport& t, int cell, CellSolver<Shape, Slopes::kFrozen>& solver,
                double* exported) {
  double outflow = 0;
  if (t.isOpen(cell)) {
    const double storage = t.mesh.area[cell] * t.perDuration;
    const double kept =
        std::min(solver.change, localSupply(t, cell, t.arrays.change[cell]).rate / storage);
    outflow = storage * (solver.change - kept) / solver.total;
    solver.change = kept;
  }
  for (int i = 0; i < solver.share.packs(); ++i) {
    const auto leaving = t.isOpen(cell) ? outflow * solver.share[i] : solver.exported(i);
    store(exported, i, Shape::load(exported, i) + leaving);
  }
}

template <class Shape>
void commitRun(Transport& t, const DownhillOrder::Run& run, double* exported) {
  CellSolver<Shape, Slopes::kFrozen> solver(t);
  for (int place = run.begin; place < run.end; ++place) {
    const int cell = t.order.cellAt(place);
    solver.prefetchCell(t.order.cellAhead(place, run));
    solver.solve(cell, 0, 0);
    if (solver.change > 0) solver.change *= solver.total;
    if (t.arrays.outlet[cell] > 0) exportFrom(t, cell, solver, exported);
    storeUnknowns(t, cell, solver);
  }
}

// Done apart from the downhill pass, so that beds lie in memory in the order of their cells.
void updateColumns(Transport& t, int32_t layer) {
  t.forEachTile([&](int /*tile*/, int begin, int end) {
    std::vector<double> solids(t.lithologies);
    for (int cell = begin; cell < end; ++cell) {
      const double change = t.arrays.change[cell];
      if (change < 0) t.columns.erode(cell, -change, layer);
      if (!(change > 0)) continue;
      const double* fraction = &t.arrays.fraction[cell * solids.size()];
      for (size_t i = 0; i < solids.size(); ++i) solids[i] = change * fraction[i];
      t.columns.deposit(cell, layer, solids.data());
    }
  });
}

}  // namespace

void sweep(Transport& t, double negligible) {
  t.withLayout([&]<class Shape>(Shape) {
    t.order.forEachRun([&](const auto& run) { sweepRun<Shape>(t, run, negligible); });
  });
  if (!t.coupled()) return;
  t.water->refresh(t.level);
  t.water->sweep(t.order, t.level, negligible);
}

void commit(Transport& t, int32_t layer, std::span<double> exported) {
  const size_t count = t.lithologies;
  std::vector<double> byTile(t.mesh.tiles() * count);
  for (int cell = 0; t.arrays.production.active() && cell < t.mesh.cells(); ++cell) {
    t.arrays.production.producedShare[cell] =
        t.arrays.production.share(cell, t.arrays.change[cell]);
  }
  t.order.sort(t.level);
  t.withLayout([&]<class Shape>(Shape) {
    t.order.forEachRun(
        [&](const auto& run) { commitRun<Shape>(t, run, &byTile[run.tile * count]); });
  });
  updateColumns(t, layer);
  std::ranges::fill(exported, 0.0);
  for (size_t i = 0; i < byTile.size(); ++i) exported[i % count] += byTile[i];
}

}  // namespace clinoform
