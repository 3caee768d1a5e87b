#include "surface/reduced_system.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>

namespace clinoform {
namespace {

constexpr int kRestart = 24;
double knob(const char* n, double d) { const char* v = getenv(n); return v ? atof(v) : d; }
const double kIn = knob("KIN", 0.3);
const int kProj = knob("PROJ", 1);
const double kOut = knob("KOUT", 1);

// A cell's record: for each lithology its own term, then a pull and an inflow for each slot, all
// over the coefficient of δu; last, the scale from Σ δu to metres.
constexpr size_t recordSize(int lithologies) { return (2 + 2 * kSlots) * lithologies + 1; }
// Its stencil: the neighbours, then whether it has an outlet.
constexpr size_t kStencilSize = kSlots + 1;

// An outlet ties a cell's lithologies together by a matrix of rank one.
template <int Count>
void passOutlet(const double* terms, Lanes<Count>& shift) {
  double along = 0;
  for (int i = 0; i < shift.size(); ++i) along += terms[shift.size() + i] * shift[i];
  for (int i = 0; i < shift.size(); ++i) shift[i] -= terms[i] * along;
}

}  // namespace

ReducedSystem::ReducedSystem(Transport& transport)
    : transport_(transport),
      multigrid_(transport.mesh.columns, transport.mesh.rows, transport.mesh.aspect, transport.pool),
      gcr_(transport.mesh.cells(), kRestart, transport.pool),
      coefficients_(transport.order.places() * recordSize(transport.lithologies)),
      stencil_(transport.order.places() * kStencilSize),
      shift_(transport.mobile.size()),
      outletTerms_(2 * transport.mobile.size()),
      rowScale_(transport.mesh.cells()),
      columnScale_(transport.mesh.cells()),
      residual_(transport.mesh.cells()) {
  const Mesh& mesh = transport.mesh;
  for (const int site : mesh.site) {
    site_.push_back(multigrid_.index(site % mesh.columns, site / mesh.columns));
  }
}

template <int Count>
CLINOFORM_INLINE void ReducedSystem::approximate(int cell, const CellBalance<Count>& balance,
                                                 const Lanes<Count>& weight) {
  const Transport& t = transport_;
  const int count = balance.count();
  double mixed = 0;
  double mass = 0;
  double own = 0;
  for (int i = 0; i < count; ++i) {
    mixed += weight[i] * t.mobile[balance.at(cell) + i] * t.diffusivity[balance.at(cell) + i];
    mass += weight[i] * balance.stored[i];
  }
  // Rows are scaled so that every coupling is near the edge's transmissibility.
  mass *= balance.storage;
  const double scale = 1 / (columnScale_[cell] * (t.weight * mixed + 1e-12 * mass));
  LatticeMultigrid::Row& row = multigrid_.matrix()[site_[cell]];
  double leak = 0;
  for (int slot = 0; slot < kSlots; ++slot) {
    const int other = t.mesh.neighbour[Mesh::edge(cell, slot)];
    double pull = 0;
    for (int i = 0; i < count; ++i) pull += weight[i] * balance.pull[slot][i];
    row.coupling[slot] = static_cast<float>(pull * columnScale_[other] * scale);
    if (t.arrays.limited[other] != 0) {
      const double T = t.mesh.transmissibility[Mesh::edge(cell, slot)];
      leak += t.level[other] < t.level[cell] ? kOut * T : kIn * T * t.arrays.limiter[other];
    }
  }
  (void)own;
  row.mass = static_cast<float>(mass * columnScale_[cell] * scale);
  row.leak = static_cast<float>(leak);
  rowScale_[cell] = balance.storage * scale;
}

template <int Count>
void ReducedSystem::assembleRun(const DownhillOrder::Run& run) {
  const Transport& t = transport_;
  CellBalance<Count> balance(t);
  Lanes<Count> inverse(t.lithologies);
  Lanes<Count> shift(t.lithologies);
  const int count = balance.count();
  for (int place = run.begin; place < run.end; ++place) {
    const int cell = t.order.cellAt(place);
    const size_t own = balance.at(cell);
    double* record = &coefficients_[place * recordSize(count)];
    int* stencil = &stencil_[place * kStencilSize];
    balance.template evaluate<true>(cell);

    double spread = 0;
    for (int i = 0; i < count; ++i) {
      inverse[i] = 1 / (balance.laid + balance.capacity[i] + balance.storage * kFilm);
      spread += t.arrays.fraction[own + i] * inverse[i];
      record[i] = balance.rise[i] * inverse[i];
      shift[i] = -balance.residual[i];
    }
    for (int slot = 0; slot < kSlots; ++slot) {
      const int other = stencil[slot] = t.mesh.neighbour[Mesh::edge(cell, slot)];
      double* pull = record + static_cast<size_t>(1 + 2 * slot) * count;
      for (int i = 0; i < count; ++i) {
        pull[i] = balance.pull[slot][i] * inverse[i];
        pull[count + i] = balance.inflow[slot][i] * inverse[i];
        shift[i] += balance.inflow[slot][i] * shift_[balance.at(other) + i];
      }
    }
    for (int i = 0; i < count; ++i) shift[i] *= inverse[i];

    stencil[kSlots] = static_cast<int>(balance.hasOutlet);
    if (balance.hasOutlet) {
      double* terms = &outletTerms_[2 * own];
      double pivot = 1;
      for (int i = 0; i < count; ++i) pivot += balance.exitShift[i] * balance.exit[i] * inverse[i];
      for (int i = 0; i < count; ++i) {
        terms[i] = balance.exit[i] * inverse[i] / std::max(pivot, 1e-12);
        terms[count + i] = balance.exitShift[i];
      }
      passOutlet(terms, shift);
    }

    double sum = 0;
    for (int i = 0; i < count; ++i) sum += shift[i];
    double* slack = record + static_cast<size_t>(1 + 2 * kSlots) * count;
    double norm = 0;
    for (int i = 0; i < count; ++i) norm += slack[i] = kProj == 0 ? t.arrays.fraction[own + i] : kProj == 1 ? record[i] : t.arrays.fraction[own + i] * inverse[i];
    for (int i = 0; i < count; ++i) {
      slack[i] = t.arrays.limited[cell] != 0 ? 0 : slack[i] / norm;
      shift_[own + i] = shift[i] - sum * slack[i];
    }
    double& toMetres = record[recordSize(count) - 1];
    if (t.arrays.limited[cell] != 0) {
      toMetres = residual_[cell] = rowScale_[cell] = 0;
      multigrid_.matrix()[site_[cell]] = {};
      continue;
    }
    const double through = 1 / spread;
    toMetres = through / balance.storage;
    residual_[cell] = sum * toMetres;
    for (int i = 0; i < count; ++i) inverse[i] *= through;
    approximate(cell, balance, inverse);
  }
}

template <int Count>
void ReducedSystem::multiplyRun(const DownhillOrder::Run& run, const double* x, double* product) {
  Lanes<Count> shift(transport_.lithologies);
  const int count = shift.size();
  double* shifts = shift_.data();
  for (int place = run.begin; place < run.end; ++place) {
    const int cell = transport_.order.cellAt(place);
    const double* record = &coefficients_[place * recordSize(count)];
    const int* stencil = &stencil_[place * kStencilSize];
    const size_t own = static_cast<size_t>(cell) * count;
    for (int i = 0; i < count; ++i) shift[i] = record[i] * x[cell];
    for (int slot = 0; slot < kSlots; ++slot) {
      const double* pull = record + static_cast<size_t>(1 + 2 * slot) * count;
      const double* upstream = shifts + static_cast<size_t>(stencil[slot]) * count;
      const double moved = x[stencil[slot]];
      for (int i = 0; i < count; ++i) shift[i] += pull[count + i] * upstream[i] - pull[i] * moved;
    }
    if (stencil[kSlots] != 0) passOutlet(&outletTerms_[2 * own], shift);
    double sum = 0;
    for (int i = 0; i < count; ++i) sum += shift[i];
    const double* slack = record + static_cast<size_t>(1 + 2 * kSlots) * count;
    for (int i = 0; i < count; ++i) shifts[own + i] = shift[i] - sum * slack[i];
    product[cell] = sum * record[recordSize(count) - 1];
  }
}

void ReducedSystem::search(std::span<const double> residual, std::span<double> direction,
                           std::span<double> product) {
  Transport& t = transport_;
  t.forEachTile([&](int /*tile*/, int begin, int end) {
    double* b = multigrid_.rightHandSide().data();
    for (int cell = begin; cell < end; ++cell) b[site_[cell]] = residual[cell] * rowScale_[cell];
  });
  multigrid_.cycle();
  t.forEachTile([&](int /*tile*/, int begin, int end) {
    const double* x = multigrid_.solution().data();
    for (int cell = begin; cell < end; ++cell) direction[cell] = x[site_[cell]] * columnScale_[cell];
  });
  withLanes(t.lithologies, [&](auto count) {
    t.order.forEachRun(
        [&](const auto& run) { multiplyRun<count()>(run, direction.data(), product.data()); });
  });
}

GcrReport ReducedSystem::solve(const GcrParameters& parameters) {
  Transport& t = transport_;
  t.order.sort(t.level);
  withLanes(t.lithologies, [&](auto count) {
    t.forEachTile([&](int /*tile*/, int begin, int end) {
      Lanes<count()> k(t.lithologies);
      for (int cell = begin; cell < end; ++cell) {
        for (int i = 0; i < k.size(); ++i) {
          k[i] = t.diffusivity[t.at(cell) + i];
          // A lower neighbour's entry is read with a weight of zero, so it must be finite.
          shift_[t.at(cell) + i] = 0;
        }
        columnScale_[cell] = t.arrays.limited[cell] != 0 ? 0 : 1 / (t.law.typical(k) + 1e-9);
      }
    });
    t.order.forEachRun([&](const auto& run) { assembleRun<count()>(run); });
  });
  multigrid_.setup();
  const GcrReport report = gcr_.solve([this](auto... vectors) { search(vectors...); }, residual_,
                    t.arrays.update.first(t.mesh.cells()), parameters);
  static const double back = knob("BACK", 1);
  if (back > 0) t.order.forEachRunUphill([&](const auto& run) {
    for (int place = run.end - 1; place >= run.begin; --place) {
      const int cell = t.order.cellAt(place);
      if (t.arrays.limited[cell] == 0) continue;
      double lifted = 0, capacity = 0, stiffness = 0;
      bool any = false;
      for (int slot = 0; slot < kSlots; ++slot) any |= t.arrays.update[t.mesh.neighbour[Mesh::edge(cell, slot)]] > 0;
      if (!any) continue;
      for (int slot = 0; slot < kSlots; ++slot) {
        const int other = t.mesh.neighbour[Mesh::edge(cell, slot)];
        if (!isAbove(t.level[cell], cell, t.level[other], other)) continue;
        const double T = t.mesh.transmissibility[Mesh::edge(cell, slot)];
        for (int i = 0; i < t.lithologies; ++i) {
          const double w = T * t.arrays.fraction[t.at(cell) + i];
          lifted += w * t.diffusivity[t.at(other) + i] * t.arrays.update[other];
          capacity += w * (t.potential[t.at(cell) + i] - t.potential[t.at(other) + i]);
          stiffness += w * t.diffusivity[t.at(cell) + i];
        }
      }
      t.arrays.update[cell] = back * std::max(0.0, (t.weight * lifted - (1 - t.arrays.limiter[cell]) * (capacity + t.arrays.outlet[cell])) / (t.weight * stiffness + t.mesh.area[cell] * t.perYear));
    }
  });
  return report;
}

}  // namespace clinoform
