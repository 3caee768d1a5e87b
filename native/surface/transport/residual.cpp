#include "surface/transport/residual.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "surface/transport/cell_balance.h"

namespace clinoform {
namespace {

template <class Shape>
Imbalance measureCells(const Transport& t, int begin, int end) {
  using Pack = typename Shape::Pack;
  CellBalance<Shape> balance(t);
  Lanes<Shape> net(t.lithologies);
  Imbalance found{.cell = begin};
  Pack squares{};
  double roundOff = 0;
  for (int cell = begin; cell < end; ++cell) {
    found.largestChange = std::max(found.largestChange, std::abs(t.arrays.change[cell]));
    if (t.movement.isBalanced(cell)) continue;
    balance.template evaluate<false>(cell);
    const double toMetres = 1 / balance.storage;
    Pack size{};
    for (int i = 0; i < balance.packs(); ++i) {
      const Pack metres = balance.residual[i] * toMetres;
      squares += metres * metres;
      size += magnitude(metres);
      net[i] += metres;
    }
    roundOff += balance.roundOff * toMetres;
    found.noteCell(sum(size) - balance.roundOff * toMetres, cell);
  }
  found.squares = sum(squares);
  for (int i = 0; i < net.packs(); ++i) found.tileMean += sum(magnitude(net[i]));
  found.tileMean = (found.tileMean - roundOff) / (end - begin);
  return found;
}

template <class Shape>
double allowedLimiter(const Transport& t, CellBalance<Shape>& balance, int cell) {
  balance.template evaluate<true>(cell);
  double available = balance.storage * t.arrays.erodible[cell];
  double demand = 0;
  for (int i = 0; i < balance.packs(); ++i) {
    auto gained = Shape::load(&t.arrays.supply[balance.at(cell)], i);
    if (const Production& production = t.arrays.production; production.active()) {
      gained += production.share(cell, -t.arrays.erodible[cell]) *
                Shape::load(&production.potential[balance.at(cell)], i);
    }
    for (int slot = 0; slot < kSlots; ++slot) {
      const int other = t.mesh.neighbour[Mesh::edge(cell, slot)];
      gained += balance.inflow[slot][i] * t.read<Shape>(other, kMobile, i);
    }
    available += sum(gained);
    demand += sum(balance.capacity[i] * balance.fraction(cell, i));
  }
  const bool flowing = demand > balance.roundOff + balance.storage * kFilm;
  return flowing ? available / demand : std::numeric_limits<double>::infinity();
}

}  // namespace

Imbalance measureImbalance(Transport& t) {
  Imbalance whole;
  t.withLayout([&]<class Shape>(Shape) {
    whole = measureTiles(t.mesh, t.pool,
                         [&](int begin, int end) { return measureCells<Shape>(t, begin, end); });
  });
  if (t.coupled()) whole.add(t.water->measure(0));
  return whole;
}

void writeResidual(const Transport& t, std::span<double> residual) {
  t.withAnyLayout([&]<class Shape>(Shape) {
    CellBalance<Shape> balance(t);
    auto next = residual.begin();
    for (int cell = 0; cell < t.mesh.cells(); ++cell) {
      balance.template evaluate<false>(cell);
      for (int i = 0; i < t.lithologies; ++i) *next++ = balance.residual[i] / balance.storage;
      if (t.coupled()) *next++ = t.water->balance(cell).residual / balance.storage;
    }
  });
}

void writeAllowedLimiter(Transport& t, std::span<double> allowed) {
  t.withAnyLayout([&]<class Shape>(Shape) {
    t.forEachTile([&](int /*tile*/, int begin, int end) {
      CellBalance<Shape> balance(t);
      for (int cell = begin; cell < end; ++cell) allowed[cell] = allowedLimiter(t, balance, cell);
    });
  });
}

void deriveLimiter(Transport& t) {
  t.order.sort(t.level);
  t.withAnyLayout([&]<class Shape>(Shape) {
    t.order.forEachRun([&](const DownhillOrder::Run& run) {
      CellBalance<Shape> balance(t);
      for (int place = run.begin; place < run.end; ++place) {
        const int cell = t.order.cellAt(place);
        const double limiter = std::clamp(allowedLimiter(t, balance, cell), 0.0, 1.0);
        t.arrays.limiter[cell] = limiter;
        for (int i = 0; i < t.lithologies; ++i) {
          t.write<Shape>(cell, kMobile, i, limiter * balance.fraction(cell, i));
        }
      }
    });
  });
}

}  // namespace clinoform
