// Solves one cell's own equations with its neighbours frozen.
//
// For a trial change of thickness, each lithology's balance gives
//
//   u_i = (inflow_i + eroded_i) / (deposited + outflow capacity_i)
//
// and Σ u_i falls as the cell rises. If Σ u_i ≤ 1 at the erosion floor, the cell is limited and
// stays there; otherwise it stands at the root of Σ u_i = 1.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

#include "surface/lanes.h"
#include "surface/transport/open_outlet.h"
#include "surface/transport/transport.h"

namespace clinoform {

// Whether the cell's own movement changes the slopes to its neighbours.
enum class Slopes : uint8_t { kFollow, kFrozen };

template <class Shape, Slopes Kind>
class CellSolver {
  using Pack = typename Shape::Pack;

 public:
  explicit CellSolver(const Transport& transport)
      : potential(transport.lithologies),
        diffusivity(potential),
        waterPotential(potential),
        waterDiffusivity(potential),
        share(potential),
        transport_(transport),
        inflow_(potential),
        capacity_(potential),
        inflowSlope_(potential),
        capacitySlope_(potential),
        available_(potential),
        removal_(potential),
        perRemoval_(potential),
        deepestEroded_(potential),
        outletRate_(potential) {}

  // Stops when the imbalance has fallen by `reduction`, or is under `negligible` metres.
  CLINOFORM_INLINE void solve(int cell, double negligible, double reduction) {
    const Transport& t = transport_;
    constexpr double kInfinity = std::numeric_limits<double>::infinity();
    const double floor = t.semiImplicit ? -kInfinity : -t.arrays.erodible[cell];
    begin(cell);
    if constexpr (Kind == Slopes::kFrozen) gatherFluxes();
    if (change < floor) moveTo(floor);

    double low = -kInfinity;
    double high = kInfinity;
    double target = 0;
    for (int iteration = 0;; ++iteration) {
      if constexpr (Kind == Slopes::kFollow) gatherFluxes();
      balance();
      const double excess = total - 1;
      limited = excess < 0 && change <= floor;
      if (limited) return;
      if (iteration == 0) target = reduction * std::min(std::abs(excess), 1.0);
      if (std::abs(excess) <= target || withinRoundOff(negligible)) return;

      low = excess > 0 ? change : low;
      high = excess > 0 ? high : change;
      double next = change + excess / totalSlope(excess);
      if constexpr (Kind == Slopes::kFollow) {
        if (t.arrays.production.active()) [[unlikely]]
          next = t.arrays.production.stopAtRamp(cell, change, next);
      }
      // Kinks can make Newton cycle, so it stays in the bracket, and in time alternates with
      // bisection.
      const bool stalling =
          iteration > kPlainNewtonIterations && iteration % 2 == 0 && high - low < kInfinity;
      if (stalling || !(next > low && next < high)) {
        next = low < 0 && high > 0 ? 0 : low / 2 + high / 2;
      }
      // With no double between the bounds, the root is found.
      if (!(next > low && next < high) || iteration > kMostIterations) return;
      moveTo(std::max(next, floor));
    }
  }

  // What leaves through the cell's outlet, m³/yr.
  [[nodiscard]] Pack exported(int pack) const { return outletRate_[pack] * share[pack]; }

  CLINOFORM_INLINE void prefetchCell(int cell) const {
    transport_.template prefetchCell<Shape>(cell);
    prefetch(&transport_.arrays.limiter[cell]);
    prefetch(&transport_.arrays.erodible[cell]);
    prefetch(&transport_.arrays.origin[cell]);
  }

  // Balances the lithologies of a cell where it stands.
  CLINOFORM_INLINE void mix(int cell) {
    begin(cell);
    gatherFluxes();
    balance();
    limited = total < 1 && change <= -transport_.arrays.erodible[cell];
  }

  // What the cell gains beyond its change, in metres, once its shares are scaled to sum to 1.
  [[nodiscard]] CLINOFORM_INLINE double surplus() const {
    const double gain = throughput() * (total - 1) / total;
    const double size = limited ? 0 : positive(std::abs(gain) - kBalanceRoundOff * roundOffScale());
    return std::copysign(size, gain) / storage_;
  }

  // How much of a change of thickness goes to the neighbours in a step, over how much stays.
  [[nodiscard]] CLINOFORM_INLINE double stiffness() const { return fluxSlope() / storage_; }

  // What a change of u adds to or takes from lower neighbours, in metres.
  [[nodiscard]] CLINOFORM_INLINE double outflowOf(int pack, Pack mobileChange) const {
    return sum(magnitude(mobileChange) * capacity_[pack]) / storage_;
  }

  double change = 0;
  double level = 0;
  Lanes<Shape> potential;
  Lanes<Shape> diffusivity;
  Lanes<Shape> waterPotential;
  Lanes<Shape> waterDiffusivity;
  Lanes<Shape> share;       // u, or c in the semi-implicit scheme
  double total = 1;         // Σ share
  double givenLimiter = 1;  // λ in the semi-implicit scheme
  bool limited = false;

 private:
  static constexpr int kPlainNewtonIterations = 6;
  static constexpr int kMostIterations = 300;

  [[nodiscard]] int packs() const { return share.packs(); }
  [[nodiscard]] CLINOFORM_INLINE Pack read(int cell, Field field, int pack) const {
    return transport_.template read<Shape>(cell, field, pack);
  }

  CLINOFORM_INLINE void begin(int cell) {
    const Transport& t = transport_;
    cell_ = cell;
    storage_ = t.mesh.area[cell] * t.perDuration;
    givenLimiter = t.semiImplicit ? t.arrays.limiter[cell] : 1;
    change = t.arrays.change[cell];
    level = t.level[cell];
    for (int i = 0; i < packs(); ++i) {
      potential[i] = read(cell, kPotential, i);
      diffusivity[i] = read(cell, kDiffusivity, i);
      if constexpr (Shape::kWet) {
        waterPotential[i] = read(cell, kWaterPotential, i);
        waterDiffusivity[i] = read(cell, kWaterDiffusivity, i);
      }
    }
  }

  CLINOFORM_INLINE void moveTo(double next) {
    const Transport& t = transport_;
    change = next;
    if constexpr (Kind == Slopes::kFollow) {
      level = t.arrays.origin[cell_] + t.weight * change;
      t.gravity.evaluate(level, potential, diffusivity);
      if constexpr (Shape::kWet) t.waterDriven->evaluate(level, waterPotential, waterDiffusivity);
    }
  }

  // Each flux is split by its own sign, so both sides of an edge agree on it even where round-off
  // turns a potential against the slope.
  CLINOFORM_INLINE void gatherFluxes() {
    const Transport& t = transport_;
    const size_t edges = Mesh::edge(cell_, 0);
    const double* supply = &t.arrays.supply[cell_ * t.count<Shape>()];
    for (int i = 0; i < packs(); ++i) {
      Pack inflow = Shape::load(supply, i);
      Pack capacity{};
      Pack inflowSlope{};
      Pack capacitySlope{};
      EdgeEnd<Pack> own{potential[i], diffusivity[i]};
      if constexpr (Shape::kWet) {
        own.waterPotential = waterPotential[i];
        own.waterDiffusivity = waterDiffusivity[i];
      }
      CLINOFORM_UNROLL
      for (int slot = 0; slot < kSlots; ++slot) {
        const int other = t.mesh.neighbour[edges + slot];
        const Pack mobile = read(other, kMobile, i);
        const auto up = static_cast<double>(isAbove(t.level[other], level, slot));
        auto edge =
            t.edgeFactors<Shape>(edges + slot, Shape::kMixedLaws && up > 0 ? other : cell_, i);
        if constexpr (Shape::kWet && !Shape::kMixedLaws) {
          edge.discharge = up * t.dischargeFactor[other] + (1 - up) * edge.discharge;
        }
        const Flux<Pack> flux =
            sedimentFlux<Shape::kWet>(edge, 1.0, own, t.edgeEnd<Shape>(other, i)).total();
        if constexpr (Kind == Slopes::kFrozen) {
          capacity += (1 - up) * positive(flux.value);
          inflow += up * positive(-flux.value) * mobile;
        } else {
          const Pack out = positive(flux.value);
          capacity += out;
          inflow += (out - flux.value) * mobile;
          inflowSlope += up * flux.byOwnLevel * mobile;
          capacitySlope += (1 - up) * flux.byOwnLevel;
        }
      }
      inflow_[i] = inflow;
      capacity_[i] = givenLimiter * capacity;
      inflowSlope_[i] = inflowSlope;
      capacitySlope_[i] = givenLimiter * capacitySlope;
    }
    if (t.arrays.production.active()) [[unlikely]]
      gatherProduction();
  }

  CLINOFORM_INLINE void gatherProduction() {
    const Production& production = transport_.arrays.production;
    const double* potentialRate = &production.potential[cell_ * transport_.count<Shape>()];
    const double produced = production.share(cell_, change);
    const double shareDecline = production.shareDecline(cell_, change) / transport_.weight;
    for (int i = 0; i < packs(); ++i) {
      inflow_[i] += produced * Shape::load(potentialRate, i);
      inflowSlope_[i] += shareDecline * Shape::load(potentialRate, i);
    }
  }

  CLINOFORM_INLINE void balance() {
    const double* exposed = transport_.columns.exposed(cell_);
    const double film = storage_ * kFilm;
    const double deposition = storage_ * positive(change) + film;
    if (change <= 0) {
      transport_.columns.previewErosion(cell_, -change, available_, deepestEroded_);
    } else {
      for (int i = 0; i < packs(); ++i) available_[i] = Pack{};
    }
    for (int i = 0; i < packs(); ++i) {
      available_[i] = inflow_[i] + (storage_ * available_[i] + film * Shape::load(exposed, i));
      removal_[i] = deposition + capacity_[i];
    }
    if (transport_.arrays.outlet[cell_] > 0)
      addOutlet(givenLimiter * transport_.arrays.outlet[cell_]);
    Pack shares{};
    for (int i = 0; i < packs(); ++i) {
      perRemoval_[i] = 1 / removal_[i];
      shares += share[i] = available_[i] * perRemoval_[i];
    }
    total = sum(shares);
  }

  // An outlet of capacity φ takes μ k_i u_i, where μ makes their solids φ Σ u. It lies between φ
  // over the largest and over the smallest diffusivity of solids.
  CLINOFORM_INLINE void addOutlet(double outlet) {
    if (transport_.isOpen(cell_)) return addOpenOutlet();
    Lanes<Shape> unused(outletRate_);
    transport_.outletDiffusivity.evaluate(level, unused, outletRate_);
    const double* solid = transport_.solidShare.data();
    double low = std::numeric_limits<double>::infinity();
    double high = 0;
    for (int i = 0; i < share.lithologies(); ++i) {
      low = std::min(low, outlet / (outletRate_.lane(i) * solid[i]));
      high = std::max(high, outlet / (outletRate_.lane(i) * solid[i]));
    }
    for (int iteration = 0; iteration < kMostIterations && high > low * (1 + kRoundOff);
         ++iteration) {
      const double rate = std::sqrt(low) * std::sqrt(high);
      Pack surplus{};
      for (int i = 0; i < packs(); ++i) {
        const Pack taken = rate * outletRate_[i];
        surplus += (taken * Shape::load(solid, i) - outlet) * available_[i] / (removal_[i] + taken);
      }
      low = sum(surplus) > 0 ? low : rate;
      high = sum(surplus) > 0 ? rate : high;
    }
    for (int i = 0; i < packs(); ++i) removal_[i] += outletRate_[i] *= low;
  }

  // With frozen slopes the cell lays down all that it is left with, and the caller takes the
  // excess.
  CLINOFORM_INLINE void addOpenOutlet() {
    if constexpr (Kind == Slopes::kFollow) {
      const CellRate outflow = openOutflow(transport_, cell_, change);
      for (int i = 0; i < packs(); ++i) {
        removal_[i] += outflow.rate;
        capacitySlope_[i] += outflow.byChange / transport_.weight;
      }
    }
  }

  // Whether scaling the shares to sum to 1 would unbalance the cell by too little to matter.
  [[nodiscard]] CLINOFORM_INLINE bool withinRoundOff(double negligible) const {
    if constexpr (Kind == Slopes::kFrozen) return std::abs(total - 1) < 100 * kRoundOff;
    const double roundOff = 2 * kRoundOff * roundOffScale();
    return std::abs(total - 1) * throughput() <= total * (negligible * storage_ + roundOff);
  }

  [[nodiscard]] CLINOFORM_INLINE double throughput() const {
    Pack all{};
    for (int i = 0; i < packs(); ++i) all += available_[i];
    return sum(all);
  }

  [[nodiscard]] CLINOFORM_INLINE double fluxSlope() const {
    Pack slopes{};
    for (int i = 0; i < packs(); ++i) slopes += inflowSlope_[i] + capacitySlope_[i];
    return sum(slopes);
  }

  // The size of the terms in the cell's balance, m³/yr.
  [[nodiscard]] CLINOFORM_INLINE double roundOffScale() const {
    return fluxSlope() * transport_.roundOffScale(cell_);
  }

  // -d Σu / dΔh, with the shares scaled to sum to 1. For one lithology, this makes the iteration
  // Newton's method on the balance itself, which has no pole where the outflow vanishes.
  [[nodiscard]] CLINOFORM_INLINE double totalSlope(double excess) const {
    const bool eroding = change < 0 || (change == 0 && excess < 0);
    const double scale = 1 / total;
    Pack slopes{};
    for (int i = 0; i < packs(); ++i) {
      const Pack fraction = share[i] * scale;
      Pack slope = storage_ * (eroding ? deepestEroded_[i] : fraction);
      if constexpr (Kind == Slopes::kFollow) {
        slope += transport_.weight * (capacitySlope_[i] * fraction + inflowSlope_[i]);
      }
      slopes += slope * perRemoval_[i];
    }
    return sum(slopes);
  }

  const Transport& transport_;
  int cell_ = 0;
  double storage_ = 0;  // area / Δt
  Lanes<Shape> inflow_;
  Lanes<Shape> capacity_;
  Lanes<Shape> inflowSlope_;    // how fast the inflow falls as the cell rises
  Lanes<Shape> capacitySlope_;  // how fast the capacity grows
  Lanes<Shape> available_;      // the numerator of u
  Lanes<Shape> removal_;        // the denominator of u
  Lanes<Shape> perRemoval_;
  Lanes<Shape> deepestEroded_;  // a composition
  Lanes<Shape> outletRate_;     // μ k
};

}  // namespace clinoform
