#include "surface/residual.h"

#include <cmath>
#include <limits>
#include <vector>

#include "surface/cell_balance.h"

namespace clinoform {
namespace {

template <int Count>
Imbalance measureCells(const Transport& t, int begin, int end) {
  CellBalance<Count> balance(t);
  Imbalance found{.cell = begin};
  for (int cell = begin; cell < end; ++cell) {
    balance.template evaluate<false>(cell);
    const double toMetres = 1 / balance.storage;
    double sum = -balance.noise * toMetres;
    for (int i = 0; i < balance.count(); ++i) {
      const double metres = balance.residual[i] * toMetres;
      found.norm += metres * metres;
      sum += std::abs(metres);
    }
    if (!(sum <= found.largest)) {
      found.largest = std::isnan(sum) ? std::numeric_limits<double>::infinity() : sum;
      found.cell = cell;
    }
  }
  return found;
}

}  // namespace

Imbalance measureImbalance(Transport& t) {
  std::vector<Imbalance> byTile(t.mesh.tiles());
  withLanes(t.lithologies, [&](auto count) {
    t.forEachTile(
        [&](int tile, int begin, int end) { byTile[tile] = measureCells<count()>(t, begin, end); });
  });
  Imbalance whole;
  for (const Imbalance& part : byTile) {
    whole.norm += part.norm;
    if (part.largest > whole.largest) whole = {whole.norm, part.largest, part.cell};
  }
  whole.norm = std::sqrt(whole.norm);
  return whole;
}

void writeResidual(const Transport& t, std::span<double> residual) {
  CellBalance<kAnyCount> balance(t);
  for (int cell = 0; cell < t.mesh.cells(); ++cell) {
    balance.evaluate<false>(cell);
    for (int i = 0; i < t.lithologies; ++i) {
      residual[t.at(cell) + i] = balance.residual[i] / balance.storage;
    }
  }
}

}  // namespace clinoform
