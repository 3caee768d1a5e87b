// A cell of an open outlet keeps at most what is supplied or produced in it. The rest of what it
// would lay down leaves the map, with the composition c of its surface:
//
//   min(outflow, supply + production - area Δh / Δt) = 0
//
// Newton's method meets this bound as a stiff penalty, and the commit of a step meets it exactly.
#pragma once

#include <cstddef>

#include "surface/transport/transport.h"

namespace clinoform {

// m³/yr, and its derivative by the cell's change of thickness.
struct CellRate {
  double rate = 0;
  double byChange = 0;
};

// What is supplied and produced in the cell itself.
inline CellRate localSupply(const Transport& t, int cell, double change) {
  const Production& production = t.arrays.production;
  const size_t first = static_cast<size_t>(cell) * t.lithologies;
  CellRate local;
  for (size_t at = first; at < first + t.lithologies; ++at) {
    local.rate += t.arrays.supply[at];
    if (!production.active()) continue;
    local.rate += production.share(cell, change) * production.potential[at];
    local.byChange -= production.shareDecline(cell, change) * production.potential[at];
  }
  return local;
}

inline CellRate openOutflow(const Transport& t, int cell, double change) {
  // A river can pass a million metres through a cell in a step, which then lifts it by 1 mm.
  constexpr double kPenalty = 1e9;
  const double storage = t.mesh.area[cell] * t.perDuration;
  const CellRate local = localSupply(t, cell, change);
  const double excess = storage * change - local.rate;
  if (excess < 0) return {};
  return {kPenalty * excess, kPenalty * (storage - local.byChange)};
}

}  // namespace clinoform
