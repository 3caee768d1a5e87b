// Writes what the solve of one cell has found to the arrays and records.
#pragma once

#include "surface/transport/cell_solver.h"
#include "surface/transport/transport.h"

namespace clinoform {

template <class Shape, Slopes Kind>
CLINOFORM_INLINE void storeUnknowns(Transport& t, int cell, const CellSolver<Shape, Kind>& solver) {
  const double scale = 1 / solver.total;
  const bool limited = solver.limited && !t.semiImplicit;
  const double limiter = limited ? solver.total : solver.givenLimiter;
  t.arrays.change[cell] = solver.change;
  t.arrays.limiter[cell] = limiter;
  for (int i = 0; i < solver.share.packs(); ++i) {
    const auto fraction = solver.share[i] * scale;
    store(&t.arrays.fraction[cell * t.count<Shape>()], i, fraction);
    t.write<Shape>(
        cell, kMobile, i,
        Kind == Slopes::kFrozen ? solver.share[i] * solver.givenLimiter : limiter * fraction);
  }
  t.arrays.limited[cell] = static_cast<uint8_t>(limited);
}

// Solves the cell to within `negligible` metres, and returns whether its level has changed.
template <class Shape>
CLINOFORM_INLINE bool updateCell(Transport& t, int cell, CellSolver<Shape, Slopes::kFollow>& solver,
                                 double negligible) {
  // The neighbours are about to move, so an exact root would be wasted.
  constexpr double kReduction = 0.02;
  solver.solve(cell, negligible, kReduction);
  storeUnknowns(t, cell, solver);
  if (solver.level == t.level[cell]) return false;
  t.level[cell] = solver.level;
  for (int i = 0; i < solver.share.packs(); ++i) {
    t.write<Shape>(cell, kPotential, i, solver.potential[i]);
    t.write<Shape>(cell, kDiffusivity, i, solver.diffusivity[i]);
    if constexpr (Shape::kWet) {
      t.write<Shape>(cell, kWaterPotential, i, solver.waterPotential[i]);
      t.write<Shape>(cell, kWaterDiffusivity, i, solver.waterDiffusivity[i]);
    }
  }
  return true;
}

}  // namespace clinoform
