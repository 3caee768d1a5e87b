#include "surface/solvers/schur_complement.h"

#include <algorithm>

namespace clinoform {
namespace {

// A cell's coefficients, each one number a lithology and divided by that of its δu. After them
// comes one more number, the scale from Σ δu to metres.
enum Term : uint8_t {
  kInflow,
  kDiagonal = kInflow + kSlots,
  kRetained,
  kOffDiagonal,
  kTerms = kOffDiagonal + kSlots
};

constexpr size_t recordSize(size_t lithologies) { return kTerms * lithologies + 1; }
constexpr size_t passingSize(size_t lithologies) { return kDiagonal * lithologies; }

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
      coefficients_(transport.order.places() * recordSize(transport.lithologies)),
      depthCoefficients_(coupled_ ? transport.order.places() * kStencilSize * transport.lithologies
                                  : 0),
      stencil_(transport.order.places() * kStencilSize),
      kinds_(transport.order.places()),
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
CLINOFORM_INLINE void SchurComplement::assemblePassing(int cell, CellBalance<Shape>& balance,
                                                       double* record) {
  const Transport& t = transport_;
  const size_t count = t.count<Shape>();
  balance.evaluateCapacities(cell);
  for (int i = 0; i < balance.packs(); ++i) {
    const auto inverse = 1 / (balance.storage * kFilm + balance.capacity[i]);
    typename Shape::Pack mobileChange{};
    CLINOFORM_UNROLL
    for (int slot = 0; slot < kSlots; ++slot) {
      const auto inflow =
          balance.inflow[slot][i] * inverse * static_cast<double>(!t.order.leadsDown(cell, slot));
      store(record + (kInflow + slot) * count, i, inflow);
      mobileChange +=
          inflow * Shape::load(&mobileChange_[t.mesh.neighbour[Mesh::edge(cell, slot)] * count], i);
    }
    store(&mobileChange_[cell * count], i, mobileChange);
  }
}

template <class Shape>
void SchurComplement::assembleRun(const DownhillOrder::Run& run,
                                  ThicknessPreconditioner& preconditioner, double* rightHandSide) {
  using Pack = typename Shape::Pack;
  const Transport& t = transport_;
  const size_t count = t.count<Shape>();
  CellBalance<Shape> balance(t);
  // Apart from the other, so that what it leaves unread is not computed.
  CellBalance<Shape> passing(t);
  Lanes<Shape> inverse(t.lithologies);
  Lanes<Shape> weight(t.lithologies);
  Lanes<Shape> mobileChange(t.lithologies);
  int place = run.begin;
  double* end = &coefficients_[place * recordSize(count)];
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
    double* record = end;
    int* stencil = &stencil_[place * kStencilSize];
    std::copy_n(&t.mesh.neighbour[Mesh::edge(cell, 0)], kSlots, stencil);
    stencil[kSlots] = cell;
    if (!coupled_ && t.movement.isBalanced(cell) && t.arrays.outlet[cell] == 0) {
      assemblePassing(cell, passing, record);
      kinds_[place++] = Kind::kPassing;
      end += passingSize(count);
      rightHandSide[cell] = 0;
      preconditioner.clearRow(cell);
      continue;
    }
    end += recordSize(count);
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

    kinds_[place++] = balance.hasOutlet ? Kind::kOutlet : Kind::kPlain;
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
  const double* next = &coefficients_[run.begin * recordSize(count)];
  const int* stencils = stencil_.data();
  double* mobileChanges = mobileChange_.data();
  Lanes<Shape> mobileChange(transport_.lithologies);
  for (int place = run.begin, end = runEnd_[run.begin]; place < end; ++place) {
    const double* record = next;
    const int* stencil = stencils + place * kStencilSize;
    const int cell = stencil[kSlots];
    // The cell before is most often a neighbour in the row, so its δu is waited for last.
    const auto withInflow = [&](Pack own, int i) {
      const auto from = [&](int slot) {
        return Shape::load(record + (kInflow + slot) * count, i) *
               Shape::load(mobileChanges + stencil[slot] * count, i);
      };
      return (own + (from(2) + from(3))) + (from(0) + from(1));
    };
    if (kinds_[place] == Kind::kPassing) {
      for (int i = 0; i < mobileChange.packs(); ++i)
        store(mobileChanges + cell * count, i, withInflow(Pack{}, i));
      next += passingSize(count);
      continue;
    }
    next += recordSize(count);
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
      mobileChange[i] = withInflow(total, i);
    }
    if (kinds_[place] == Kind::kOutlet) applyOutlet(&outletTerms_[2 * count * cell], mobileChange);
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
