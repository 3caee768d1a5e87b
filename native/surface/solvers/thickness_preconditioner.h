// The preconditioner of the reduced system's thickness rows. It leaves out the δu that comes from
// upstream. In the variable k δΔh, what is left is close to a plain Laplacian, even across the
// shoreline, and a multigrid cycle inverts it.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "linalg/amg/lattice_multigrid.h"
#include "surface/solvers/classical_cycle.h"
#include "surface/transport/cell_balance.h"
#include "surface/transport/transport.h"

namespace clinoform {

// Lists with an entry for each slot, then one for the cell itself.
constexpr size_t kStencilSize = kSlots + 1;

class ThicknessPreconditioner {
 public:
  explicit ThicknessPreconditioner(Transport& transport);

  // Each cell's index in a lattice multigrid of the mesh's size.
  [[nodiscard]] const std::vector<int>& sites() const { return site_; }

  // First, for a range of cells.
  void scaleColumns(int begin, int end);
  // Then, for each free cell. `weight` blends the lithologies' balances so that the cell's own δu
  // drops out.
  template <class Shape>
  CLINOFORM_INLINE void setRow(int cell, const CellBalance<Shape>& balance,
                               const Lanes<Shape>& weight);
  // Or for a limited one.
  void clearRow(int cell) {
    rowScale_[cell] = 0;
    multigrid_.matrix()[site_[cell]] = {};
  }
  CLINOFORM_INLINE void prefetchRow(int cell) {
    prefetch(&rowScale_[cell]);
    prefetch(&columnScale_[cell]);
    prefetch(&multigrid_.matrix()[site_[cell]]);
  }
  // Last. See ClassicalCycle for the choice.
  void setUp(bool classical);
  // Drops what is kept from one set-up to the next.
  void forget() {
    if (classical_) classical_->forget();
  }

  // `head` holds δη, if the water is solved for too.
  void cycle(std::span<const double> residual, std::span<const double> head);
  // δΔh of a range of cells, after a cycle.
  void read(int begin, int end, std::span<double> change);

 private:
  // A limited cell passes on what it gets. So when a free cell below it rises, that loses only what
  // can go another way, and the map as a whole loses nothing.
  static constexpr double kUpstreamCoupling = 0.6;
  // The share of a limited cell's outflow that does not leave by `slot`, judged by the drops.
  [[nodiscard]] double divertedShare(int cell, int slot) const;
  // The largest share of a row's couplings that may be taken off its diagonal, which stays
  // positive.
  static constexpr double kMostDeficit = 0.99;

  template <class Shape>
  void scaleColumnsOf(int begin, int end);

  Transport& transport_;
  LatticeMultigrid multigrid_;
  std::vector<int> site_;
  bool useClassical_ = false;
  std::unique_ptr<ClassicalCycle> classical_;
  std::vector<double> rowScale_;     // from metres of imbalance to the multigrid's equation
  std::vector<double> columnScale_;  // from the multigrid's unknown to δΔh
  std::vector<float> byHead_;        // [cell][each slot, then itself]: the rows' response to δη
};

template <class Shape>
CLINOFORM_INLINE void ThicknessPreconditioner::setRow(int cell, const CellBalance<Shape>& balance,
                                                      const Lanes<Shape>& weight) {
  using Pack = typename Shape::Pack;
  const Transport& t = transport_;
  const auto blend = [&](const Lanes<Shape>& terms) {
    Pack total{};
    for (int i = 0; i < terms.packs(); ++i) total += weight[i] * terms[i];
    return sum(total);
  };
  // Rows are scaled so that the couplings of an edge are alike from both sides.
  Pack mobility{};
  for (int i = 0; i < weight.packs(); ++i) {
    Pack k = t.read<Shape>(cell, kDiffusivity, i);
    if constexpr (Shape::kWet) k += t.read<Shape>(cell, kWaterDiffusivity, i);
    mobility += weight[i] * balance.fraction(cell, i) * k;
  }
  const double mass = balance.storage * blend(balance.stored);
  const double scale = 1 / (columnScale_[cell] * (sum(mobility) + 1e-20 * balance.storage));
  LatticeMultigrid::Row& row = multigrid_.matrix()[site_[cell]];
  double dirichlet = 0;
  double diverted = 0;
  double couplings = 0;
  CLINOFORM_UNROLL
  for (int slot = 0; slot < kSlots; ++slot) {
    const int other = t.mesh.neighbour[Mesh::edge(cell, slot)];
    const double coupling = blend(balance.offDiagonal[slot]) * columnScale_[other] * scale;
    const bool fixed = t.arrays.limited[other] != 0;
    row.coupling[slot] = fixed ? 0 : static_cast<float>(coupling);
    couplings += coupling;
    if (!fixed) continue;
    if (t.level[other] < t.level[cell]) {
      dirichlet += coupling;
    } else {
      diverted += kUpstreamCoupling * coupling * divertedShare(other, slot ^ 1);
    }
  }
  if (Shape::kWet && byHead_.empty()) {
    // No one variable suits both rivers and hillslopes at the shore, so rows do not sum to their
    // mass there. The classical multigrid can take what is left over, of either sign.
    const double excess = (blend(balance.diagonal) - mass) * columnScale_[cell] * scale - couplings;
    const double free = row.coupling[0] + row.coupling[1] + row.coupling[2] + row.coupling[3];
    dirichlet += std::max(excess, -kMostDeficit * (free + dirichlet + diverted));
  }
  row.diverted = static_cast<float>(diverted);
  row.mass = static_cast<float>(mass * columnScale_[cell] * scale);
  row.dirichlet = static_cast<float>(dirichlet);
  rowScale_[cell] = balance.storage * scale;
  if (!Shape::kWet || byHead_.empty()) return;
  float* byHead = &byHead_[cell * kStencilSize];
  for (int slot = 0; slot < kSlots; ++slot) {
    byHead[slot] = static_cast<float>(blend(balance.byUpstreamDepth[slot]) / balance.storage);
  }
  byHead[kSlots] = static_cast<float>(blend(balance.byDepth) / balance.storage);
}

}  // namespace clinoform
