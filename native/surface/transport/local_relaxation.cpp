#include "surface/transport/local_relaxation.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "surface/transport/cell_update.h"

namespace clinoform {
namespace {

// Below this stiffness a cell hardly feels its neighbours, and is best solved at once.
constexpr double kLowStiffness = 0.5;
// Any other is solved if its imbalance is this many times the root mean square.
constexpr double kOutlier = 4;
// That mean falls as they are solved, so they are chosen anew a few times.
constexpr int kMostStages = 3;
// In a stage, tiles take turns, and each makes several passes while its cells are in the cache.
constexpr int kMostTurns = 3;
constexpr int kPassesInTurn = 4;
// Solving ends once it has cost as much as this share of a whole sweep.
constexpr double kMostWork = 0.25;
// In place of a turn, for a tile with no marked cell. It is too early for any turn to take it up.
constexpr int kNever = -2;
constexpr auto kRelaxed = std::memory_order_relaxed;

}  // namespace

LocalRelaxation::LocalRelaxation(Transport& transport)
    : transport_(transport),
      surplus_(transport.mesh.cells()),
      pending_(surplus_.size()),
      lastMarked_(transport.mesh.tiles()),
      byTile_(lastMarked_.size()) {}

CLINOFORM_INLINE void LocalRelaxation::mark(int cell) {
  pending_[cell].store(1, kRelaxed);
  std::atomic<int>& lastMarked = lastMarked_[transport_.order.tileOf(cell)];
  if (lastMarked.load(kRelaxed) != turn_) lastMarked.store(turn_, kRelaxed);
}

template <class Shape>
void LocalRelaxation::mixRun(const DownhillOrder::Run& run, double negligible) {
  Transport& t = transport_;
  CellSolver<Shape, Slopes::kFollow> solver(t);
  for (int place = run.begin; place < run.end; ++place) {
    const int cell = t.order.cellAt(place);
    if (t.movement[cell] == 0 && t.movement.around(cell) == 0) continue;
    solver.prefetchCell(t.order.cellAhead(place, run));
    solver.mix(cell);
    double surplus = solver.surplus();
    bool moved = false;
    const double stiffness = solver.stiffness();
    const double aboveFloor = solver.change + t.arrays.erodible[cell];
    const bool reachesFloor = aboveFloor * (1 + stiffness) + std::min(surplus, 0.0) < 0;
    if (reachesFloor || (stiffness < kLowStiffness && std::abs(surplus) > negligible))
        [[unlikely]] {
      moved = updateCell(t, cell, solver, negligible);
      surplus = solver.surplus();
    } else {
      storeUnknowns(t, cell, solver);
    }
    surplus_[cell] = static_cast<float>(surplus);
    t.movement[cell] |= Movement::kSolved | (moved || !solver.limited ? Movement::kMoved : 0);
  }
}

template <class Shape>
int LocalRelaxation::solveRun(const DownhillOrder::Run& run, double threshold, bool mayMove) {
  Transport& t = transport_;
  const double negligible = mayMove ? threshold : std::numeric_limits<double>::infinity();
  CellSolver<Shape, Slopes::kFollow> solver(t);
  Lanes<Shape> before(t.lithologies);
  int solved = 0;
  for (int place = run.begin; place < run.end; ++place) {
    const int cell = t.order.cellAt(place);
    if (pending_[cell].load(kRelaxed) == 0) continue;
    for (int i = 0; i < before.packs(); ++i) before[i] = t.read<Shape>(cell, kMobile, i);
    const bool moved = updateCell(t, cell, solver, negligible);
    surplus_[cell] = static_cast<float>(solver.surplus());
    t.movement[cell] |= Movement::kMoved;
    double passedOn = 0;
    for (int i = 0; i < before.packs(); ++i)
      passedOn += solver.outflowOf(i, t.read<Shape>(cell, kMobile, i) - before[i]);
    for (int slot = 0; slot < kSlots && (moved || passedOn > threshold); ++slot) {
      if (moved || t.order.leadsDown(cell, slot)) mark(t.mesh.neighbour[Mesh::edge(cell, slot)]);
    }
    pending_[cell].store(0, kRelaxed);
    ++solved;
  }
  return solved;
}

template <class Shape>
void LocalRelaxation::takeTurn(const DownhillOrder::Run& tile, double threshold, bool mayMove) {
  if (lastMarked_[tile.tile].load(kRelaxed) < turn_ - 1) return;
  int solved = 0;
  for (int pass = 0; pass < (mayMove ? kPassesInTurn : 1) && solved < tile.end - tile.begin;
       ++pass) {
    const int count = solveRun<Shape>(tile, threshold, mayMove);
    if (count == 0) break;
    solved += count;
  }
  solved_ += solved;
}

void LocalRelaxation::markOutliers(double threshold) {
  turn_ = 0;
  transport_.forEachTile([&](int tile, int begin, int end) {
    lastMarked_[tile].store(byTile_[tile].largest > threshold ? turn_ : kNever, kRelaxed);
    for (int cell = begin; cell < end; ++cell)
      pending_[cell].store(static_cast<uint8_t>(std::abs(surplus_[cell]) > threshold), kRelaxed);
  });
}

// The last turn moves nothing, so that it sees what the others have left.
void LocalRelaxation::solvePending(double threshold) {
  Transport& t = transport_;
  for (bool mayMove = true; mayMove;) {
    const int before = solved_;
    mayMove = ++turn_ <= kMostTurns && before < kMostWork * t.mesh.cells();
    t.withLayout([&]<class Shape>(Shape) {
      t.order.forEachTileApart(
          [&](const auto& tile) { takeTurn<Shape>(tile, threshold, mayMove); });
    });
    if (solved_ == before) return;
  }
}

Imbalance LocalRelaxation::estimate() {
  const Transport& t = transport_;
  transport_.forEachTile([&](int tile, int begin, int end) {
    if (lastMarked_[tile].load(kRelaxed) == kNever) return;
    Imbalance found{.cell = begin};
    double net = 0;
    for (int cell = begin; cell < end; ++cell) {
      const double surplus = surplus_[cell];
      found.squares += surplus * surplus;
      net += surplus;
      found.noteCell(std::abs(surplus), cell);
      found.largestChange = std::max(found.largestChange, std::abs(t.arrays.change[cell]));
    }
    found.tileMean = std::abs(net) / (end - begin);
    byTile_[tile] = found;
  });
  Imbalance whole;
  for (const Imbalance& part : byTile_) whole.add(part);
  return whole;
}

Imbalance LocalRelaxation::relax(double negligible) {
  Transport& t = transport_;
  t.refreshMoved();
  t.sort();
  t.withLayout([&]<class Shape>(Shape) {
    t.order.forEachRun([&](const auto& run) { mixRun<Shape>(run, negligible); });
  });
  for (std::atomic<int>& lastMarked : lastMarked_) lastMarked.store(0, kRelaxed);
  Imbalance left = estimate();
  solved_ = 0;
  double lastThreshold = std::numeric_limits<double>::infinity();
  for (int stage = 0; stage < kMostStages && solved_ < kMostWork * t.mesh.cells(); ++stage) {
    const double threshold =
        std::max(negligible, kOutlier * std::sqrt(left.squares / t.mesh.cells()));
    if (!(left.largest > threshold && threshold < lastThreshold / 2)) break;
    markOutliers(lastThreshold = threshold);
    solvePending(threshold);
    left = estimate();
  }
  return left;
}

}  // namespace clinoform
