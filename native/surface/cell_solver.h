// Solves one cell's own equations with its neighbours frozen.
//
// For a trial change of thickness, each lithology's balance gives
//
//   u_i = (inflow_i + eroded_i) / (deposited + outflow capacity_i)
//
// and Σ u_i falls as the cell rises. If Σ u_i ≤ 1 at the erosion floor, the cell is limited and stays
// there; otherwise it stands at the root of Σ u_i = 1.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

#include "surface/lanes.h"
#include "surface/transport.h"

namespace clinoform {

// Whether the cell's own movement changes the slopes to its neighbours.
enum class Slopes : uint8_t { kFollow, kFrozen };

template <int Count, Slopes Kind>
class CellSolver {
 public:
  explicit CellSolver(const Transport& transport)
      : potential(transport.lithologies),
        diffusivity(transport.lithologies),
        share(transport.lithologies),
        transport_(transport),
        inflow_(transport.lithologies),
        capacity_(transport.lithologies),
        feed_(transport.lithologies),
        offered_(transport.lithologies),
        room_(transport.lithologies),
        freed_(transport.lithologies),
        met_(transport.lithologies) {}

  // Stops when the imbalance has fallen by `reduction`, or is under `negligible` metres.
  CLINOFORM_INLINE void solve(int cell, double negligible, double reduction) {
    const Transport& t = transport_;
    constexpr double kInfinity = std::numeric_limits<double>::infinity();
    const double floor = t.lagged ? -kInfinity : -t.arrays.erodible[cell];
    cell_ = cell;
    storage_ = t.mesh.area[cell] * t.perYear;
    gate = t.lagged ? t.arrays.limiter[cell] : 1;
    change = t.arrays.change[cell];
    level = t.level[cell];
    for (int i = 0; i < count(); ++i) {
      potential[i] = t.potential[at(cell) + i];
      diffusivity[i] = t.diffusivity[at(cell) + i];
    }
    if constexpr (Kind == Slopes::kFrozen) gatherFluxes();
    if (change < floor) moveTo(floor);

    double low = -kInfinity;
    double high = kInfinity;
    double target = 0;
    bool cornered = false;
    for (int iteration = 0;; ++iteration) {
      if constexpr (Kind == Slopes::kFollow) gatherFluxes();
      balance();
      const double excess = total - 1;
      limited = cornered || (excess < 0 && change <= floor);
      if (limited) return;
      if (iteration == 0) target = reduction * std::min(std::abs(excess), 1.0);
      if (std::abs(excess) <= target || withinNoise(negligible)) return;

      (excess > 0 ? low : high) = change;
      double next = change + excess / stiffness(excess);
      // Kinks can make Newton cycle, so it has to stay in the bracket and cannot have every turn.
      const bool stalling = iteration > kNewtonTurns && iteration % 2 == 0 && high - low < kInfinity;
      if (stalling || !(next > low && next < high)) {
        next = low < 0 && high > 0 ? 0 : low / 2 + high / 2;
        if (!(next > low && next < high) || iteration > kMostTurns) {
          // Σ u jumps across 1, as it does on a bed that cannot move: the cell is held there.
          if (!(high - low < kInfinity)) return;
          cornered = true;
          next = high;
        }
      } else if (iteration > kMostTurns) {
        return;
      }
      moveTo(std::max(next, floor));
    }
  }

  // What leaves through the cell's outlet, m³/yr.
  [[nodiscard]] double exported(int i) const { return exitRate_ * diffusivity[i] * share[i]; }

  double change = 0;
  double level = 0;
  Lanes<Count> potential;
  Lanes<Count> diffusivity;
  Lanes<Count> share;  // u, or c in the semi-implicit scheme
  double total = 1;    // Σ share
  double gate = 1;     // the given λ of the semi-implicit scheme
  bool limited = false;

 private:
  static constexpr int kNewtonTurns = 6;
  static constexpr int kMostTurns = 300;

  [[nodiscard]] int count() const { return share.size(); }
  [[nodiscard]] size_t at(int cell) const { return static_cast<size_t>(cell) * count(); }

  CLINOFORM_INLINE void moveTo(double next) {
    change = next;
    if constexpr (Kind == Slopes::kFollow) {
      level = transport_.arrays.origin[cell_] + transport_.weight * change;
      transport_.law.evaluate(level, potential, diffusivity);
    }
  }

  CLINOFORM_INLINE void gatherFluxes() {
    const Transport& t = transport_;
    for (int i = 0; i < count(); ++i) {
      inflow_[i] = t.arrays.supply[at(cell_) + i];
      capacity_[i] = 0;
      feed_[i] = 0;
    }
    drain_ = 0;
    for (int slot = 0; slot < kSlots; ++slot) {
      const int other = t.mesh.neighbour[Mesh::edge(cell_, slot)];
      const double strength = t.mesh.transmissibility[Mesh::edge(cell_, slot)];
      const double up =
          strength * static_cast<double>(Kind == Slopes::kFrozen
                                             ? isAbove(t.level[other], other, level, cell_)
                                             : t.level[other] > level);
      const double down = strength - up;
      drain_ += down;
      for (int i = 0; i < count(); ++i) {
        const double drop = potential[i] - t.potential[at(other) + i];
        // Frozen fluxes must match from both sides, even where round-off turns Ψ against the slope.
        const double fall = Kind == Slopes::kFrozen ? std::max(drop, 0.0) : drop;
        const double rise = Kind == Slopes::kFrozen ? fall - drop : -drop;
        const double fed = up * t.mobile[at(other) + i];
        capacity_[i] += down * fall;
        inflow_[i] += fed * rise;
        feed_[i] += fed;
      }
    }
    if constexpr (Kind == Slopes::kFollow) {
      for (int i = 0; i < count(); ++i) {
        capacity_[i] = std::max(capacity_[i], 0.0);
        inflow_[i] = std::max(inflow_[i], 0.0);
      }
    }
  }

  CLINOFORM_INLINE void balance() {
    const double* exposed = transport_.columns.exposed(cell_);
    const double film = storage_ * kFilm;
    const double laid = storage_ * std::max(change, 0.0) + film;
    for (int i = 0; i < count(); ++i) {
      offered_[i] = inflow_[i] + film * exposed[i];
      room_[i] = laid + gate * capacity_[i];
    }
    if (change <= 0) {
      transport_.columns.probe(cell_, -change, freed_, met_);
      for (int i = 0; i < count(); ++i) offered_[i] += storage_ * freed_[i];
    }
    exitRate_ = 0;
    if (const double outlet = gate * transport_.arrays.outlet[cell_]; outlet > 0) openOutlet(outlet);
    total = 0;
    for (int i = 0; i < count(); ++i) {
      room_[i] = 1 / room_[i];
      share[i] = offered_[i] * room_[i];
      total += share[i];
    }
  }

  // An outlet of capacity φ takes μ k_i u_i, where μ makes the total φ Σ u. The total is monotone in
  // μ around the root, which lies between φ over the largest and over the smallest diffusivity.
  CLINOFORM_INLINE void openOutlet(double outlet) {
    double fastest = 0;
    double slowest = std::numeric_limits<double>::infinity();
    for (int i = 0; i < count(); ++i) {
      if (!(offered_[i] > 0)) continue;
      fastest = std::max(fastest, diffusivity[i]);
      slowest = std::min(slowest, diffusivity[i]);
    }
    if (fastest == 0) return;
    double low = outlet / fastest;
    double high = outlet / std::max(slowest, fastest * kFilm);
    for (int turn = 0; turn < kMostTurns && high > low * (1 + kRoundOff); ++turn) {
      const double rate = std::sqrt(low) * std::sqrt(high);
      double surplus = 0;
      for (int i = 0; i < count(); ++i) {
        const double exit = rate * diffusivity[i];
        surplus += (exit - outlet) * offered_[i] / (room_[i] + exit);
      }
      (surplus > 0 ? high : low) = rate;
    }
    exitRate_ = low;
    for (int i = 0; i < count(); ++i) room_[i] += exitRate_ * diffusivity[i];
  }

  // Whether scaling the shares to sum to 1 would unbalance the cell by too little to matter.
  [[nodiscard]] CLINOFORM_INLINE bool withinNoise(double negligible) const {
    if constexpr (Kind == Slopes::kFrozen) return std::abs(total - 1) < 100 * kRoundOff;
    double through = 0;
    double terms = 0;
    for (int i = 0; i < count(); ++i) {
      through += offered_[i];
      terms += (feed_[i] + gate * drain_) * (std::abs(potential[i]) + diffusivity[i] * std::abs(level));
    }
    return std::abs(total - 1) * through <= total * (negligible * storage_ + kRoundOff * terms);
  }

  // -d Σu / dΔh, with the shares scaled to sum to 1. For one lithology, this makes the iteration
  // Newton's method on the balance itself, which has no pole where the outflow vanishes.
  [[nodiscard]] CLINOFORM_INLINE double stiffness(double excess) const {
    const bool eroding = change < 0 || (change == 0 && excess < 0);
    const double scale = 1 / total;
    double sum = 0;
    for (int i = 0; i < count(); ++i) {
      const double fraction = share[i] * scale;
      double slope = storage_ * (eroding ? met_[i] : fraction);
      if constexpr (Kind == Slopes::kFollow) {
        slope += transport_.weight * diffusivity[i] * (gate * drain_ * fraction + feed_[i]);
      }
      sum += slope * room_[i];
    }
    return sum;
  }

  const Transport& transport_;
  int cell_ = 0;
  double storage_ = 0;   // area / Δt
  double drain_ = 0;     // Σ T over lower neighbours
  double exitRate_ = 0;  // μ
  Lanes<Count> inflow_;
  Lanes<Count> capacity_;
  Lanes<Count> feed_;  // Σ T u over higher neighbours
  Lanes<Count> offered_;
  Lanes<Count> room_;  // the denominator of u, then its inverse
  Lanes<Count> freed_;
  Lanes<Count> met_;
};

}  // namespace clinoform
