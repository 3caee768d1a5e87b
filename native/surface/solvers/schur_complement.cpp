#include "surface/solvers/schur_complement.h"

#include <algorithm>

#include "surface/transport/cell_balance.h"

namespace clinoform {
namespace {

// A cell's coefficients, each one number a lithology and divided by that of its δu. After them
// comes one more number, the scale from Σ δu to metres.
enum Term : uint8_t {
  kDiagonal,
  kRetained,
  kOffDiagonal,
  kInflow = kOffDiagonal + kSlots,
  kTerms = kInflow + kSlots
};

// An outlet ties a cell's lithologies together by a matrix of rank one.
template <class Shape>
CLINOFORM_INLINE void applyOutlet(const double* terms, Lanes<Shape>& mobileChange) {
  double along = 0;
  for (int i = 0; i < mobileChange.packs(); ++i) {
    along += sum(Shape::load(terms + mobileChange.lithologies(), i) * mobileChange[i]);
  }
  for (int i = 0; i < mobileChange.packs(); ++i) mobileChange[i] -= Shape::load(terms, i) * along;
}

// Takes Σ δu out of what the cell passes on, and returns it.
template <class Shape>
CLINOFORM_INLINE double removeTotal(const Lanes<Shape>& mobileChange, const double* retained,
                                    double* passed) {
  typename Shape::Pack all{};
  for (int i = 0; i < mobileChange.packs(); ++i) all += mobileChange[i];
  const double total = sum(all);
  for (int i = 0; i < mobileChange.packs(); ++i)
    store(passed, i, mobileChange[i] - total * Shape::load(retained, i));
  return total;
}

}  // namespace

SchurComplement::SchurComplement(Transport& transport)
    : transport_(transport),
      coupled_(transport.coupled()),
      coefficients_(transport.order.places() * (size_t{kTerms} * transport.lithologies + 1)),
      depthCoefficients_(coupled_ ? transport.order.places() * kStencilSize * transport.lithologies
                                  : 0),
      stencil_(transport.order.places() * kStencilSize),
      runEnd_(transport.order.places()),
      active_(transport.mesh.cells()),
      mobileChange_(transport.level.size() * transport.lithologies) {}

// The active set leaves out balanced cells that no active cell feeds. No correction reaches them.
// Lower neighbours come later, so they are not yet marked.
CLINOFORM_INLINE bool SchurComplement::isActive(int cell) const {
  if (coupled_ || !transport_.movement.isBalanced(cell)) return true;
  const int* neighbour = &transport_.mesh.neighbour[Mesh::edge(cell, 0)];
  return (active_[neighbour[0]] | active_[neighbour[1]] | active_[neighbour[2]] |
          active_[neighbour[3]]) != 0;
}

template <class Shape>
void SchurComplement::assembleRun(const DownhillOrder::Run& run,
                                  ThicknessPreconditioner& preconditioner, double* rightHandSide) {
  using Pack = typename Shape::Pack;
  const Transport& t = transport_;
  const size_t count = t.count<Shape>();
  CellBalance<Shape> balance(t);
  Lanes<Shape> inverse(t.lithologies);
  Lanes<Shape> weight(t.lithologies);
  Lanes<Shape> mobileChange(t.lithologies);
  int place = run.begin;
  for (int next = run.begin; next < run.end; ++next) {
    const int cell = t.order.cellAt(next);
    if (!isActive(cell)) {
      rightHandSide[cell] = 0;
      preconditioner.clearRow(cell);
      continue;
    }
    active_[cell] = 1;
    const int ahead = t.order.cellAhead(next, run);
    t.prefetchCell<Shape>(ahead);
    preconditioner.prefetchRow(ahead);
    double* record = &coefficients_[place * (kTerms * count + 1)];
    int* stencil = &stencil_[place * kStencilSize];
    std::copy_n(&t.mesh.neighbour[Mesh::edge(cell, 0)], kSlots, stencil);
    balance.template evaluate<true>(cell);

    Pack perThroughput{};
    Pack response{};
    for (int i = 0; i < balance.packs(); ++i) {
      inverse[i] = 1 / (balance.deposition + balance.storage * kFilm + balance.capacity[i]);
      perThroughput += balance.fraction(cell, i) * inverse[i];
      response += balance.diagonal[i] * inverse[i];
      store(record + kDiagonal * count, i, balance.diagonal[i] * inverse[i]);
      Pack gained = -balance.residual[i];
      CLINOFORM_UNROLL
      for (int slot = 0; slot < kSlots; ++slot) {
        store(record + (kOffDiagonal + slot) * count, i, balance.offDiagonal[slot][i] * inverse[i]);
        store(record + (kInflow + slot) * count, i,
              balance.inflow[slot][i] * inverse[i] *
                  static_cast<double>(!t.order.leadsDown(cell, slot)));
        gained += balance.inflow[slot][i] * Shape::load(&mobileChange_[stencil[slot] * count], i);
      }
      mobileChange[i] = gained * inverse[i];
      if (Shape::kWet && coupled_) {
        double* byDepth = &depthCoefficients_[place * kStencilSize * count];
        for (int slot = 0; slot < kSlots; ++slot) {
          store(byDepth + slot * count, i, balance.byUpstreamDepth[slot][i] * inverse[i]);
        }
        store(byDepth + kSlots * count, i, balance.byDepth[i] * inverse[i]);
      }
    }

    stencil[kSlots] = balance.hasOutlet ? ~cell : cell;
    ++place;
    if (balance.hasOutlet) {
      double* terms = &outletTerms_[2 * count * cell];
      double pivot = 1;
      for (int i = 0; i < balance.packs(); ++i) {
        pivot += sum(balance.outletCoupling[i] * balance.outletFlux[i] * inverse[i]);
      }
      for (int i = 0; i < balance.packs(); ++i) {
        store(terms, i, balance.outletFlux[i] * inverse[i] / std::max(pivot, 1e-12));
        store(terms + count, i, balance.outletCoupling[i]);
      }
      applyOutlet(terms, mobileChange);
    }

    // What is kept has the composition that raising the cell would give it.
    const bool limited = t.arrays.limited[cell] != 0;
    const double perResponse = limited ? 0 : 1 / sum(response);
    for (int i = 0; i < balance.packs(); ++i) {
      store(record + kRetained * count, i, balance.diagonal[i] * inverse[i] * perResponse);
    }
    const double kept =
        removeTotal(mobileChange, record + kRetained * count, &mobileChange_[cell * count]);
    double& toMetres = record[kTerms * count];
    if (limited) {
      toMetres = rightHandSide[cell] = 0;
      preconditioner.clearRow(cell);
      continue;
    }
    const double throughput = 1 / sum(perThroughput);
    toMetres = throughput / balance.storage;
    rightHandSide[cell] = kept * toMetres;
    for (int i = 0; i < balance.packs(); ++i) weight[i] = inverse[i] * throughput;
    preconditioner.setRow(cell, balance, weight);
  }
  runEnd_[run.begin] = place;
}

template <class Shape>
void SchurComplement::multiplyRun(const DownhillOrder::Run& run, const double* x, double* product) {
  using Pack = typename Shape::Pack;
  const size_t count = transport_.count<Shape>();
  const double* head = x + transport_.mesh.cells();
  const double* coefficients = coefficients_.data();
  const int* stencils = stencil_.data();
  double* mobileChanges = mobileChange_.data();
  Lanes<Shape> mobileChange(transport_.lithologies);
  for (int place = run.begin, end = runEnd_[run.begin]; place < end; ++place) {
    const double* record = coefficients + place * (kTerms * count + 1);
    const int* stencil = stencils + place * kStencilSize;
    const int cell = std::max(stencil[kSlots], ~stencil[kSlots]);
    for (int i = 0; i < mobileChange.packs(); ++i) {
      Pack total = Shape::load(record + kDiagonal * count, i) * x[cell];
      CLINOFORM_UNROLL
      for (int slot = 0; slot < kSlots; ++slot) {
        total -= Shape::load(record + (kOffDiagonal + slot) * count, i) * x[stencil[slot]];
      }
      if (Shape::kWet && coupled_) {
        const double* byDepth = &depthCoefficients_[place * kStencilSize * count];
        total += Shape::load(byDepth + kSlots * count, i) * (head[cell] - x[cell]);
        CLINOFORM_UNROLL
        for (int slot = 0; slot < kSlots; ++slot) {
          total -=
              Shape::load(byDepth + slot * count, i) * (head[stencil[slot]] - x[stencil[slot]]);
        }
      }
      // The cell before is most often a neighbour in the row, so its δu is waited for last.
      const auto from = [&](int slot) {
        return Shape::load(record + (kInflow + slot) * count, i) *
               Shape::load(mobileChanges + stencil[slot] * count, i);
      };
      mobileChange[i] = (total + (from(2) + from(3))) + (from(0) + from(1));
    }
    if (stencil[kSlots] < 0) applyOutlet(&outletTerms_[2 * count * cell], mobileChange);
    product[cell] =
        removeTotal(mobileChange, record + kRetained * count, mobileChanges + cell * count) *
        record[kTerms * count];
  }
}

// A lower neighbour's δu is read with a weight of zero, so it must be finite.
void SchurComplement::clearMobileChange(int begin, int end) {
  const ptrdiff_t count = transport_.lithologies;
  std::fill(mobileChange_.begin() + begin * count, mobileChange_.begin() + end * count, 0.0);
}

void SchurComplement::assemble(ThicknessPreconditioner& preconditioner,
                               std::span<double> rightHandSide) {
  Transport& t = transport_;
  if (outletTerms_.empty() &&
      std::ranges::any_of(t.arrays.outlet, [](double rate) { return rate > 0; })) {
    outletTerms_.resize(2 * mobileChange_.size());
  }
  // A relaxation turns only a few edges round, and those carry next to nothing.
  if (!t.isSorted) t.sort();
  t.forEachTile([&](int /*tile*/, int begin, int end) {
    preconditioner.scaleColumns(begin, end);
    std::fill(active_.begin() + begin, active_.begin() + end, 0);
    clearMobileChange(begin, end);
  });
  t.withLayout([&]<class Shape>(Shape) {
    t.order.forEachRun(
        [&](const auto& run) { assembleRun<Shape>(run, preconditioner, rightHandSide.data()); });
  });
  t.forEachTile([&](int /*tile*/, int begin, int end) { clearMobileChange(begin, end); });
}

void SchurComplement::multiply(const double* x, double* product) {
  transport_.withLayout([&]<class Shape>(Shape) {
    transport_.order.forEachRun([&](const auto& run) { multiplyRun<Shape>(run, x, product); });
  });
}

}  // namespace clinoform
