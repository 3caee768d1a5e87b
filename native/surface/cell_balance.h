// One cell's balances and their derivatives, from which both Newton systems are assembled. For
// lithology i, in m³/yr:
//
//   δR_i = rise_i δΔh - Σ slots pull_i δΔh(neighbour) + laid δc_i
//        + capacity_i δu_i - Σ slots inflow_i δu_i(neighbour) + exit_i Σ_j exitShift_j δu_j
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "surface/lanes.h"
#include "surface/transport.h"

namespace clinoform {

template <int Count>
class CellBalance {
 public:
  explicit CellBalance(const Transport& transport)
      : residual(transport.lithologies),
        rise(transport.lithologies),
        capacity(transport.lithologies),
        stored(transport.lithologies),
        exit(transport.lithologies),
        exitShift(transport.lithologies),
        pull{residual, residual, residual, residual},
        inflow(pull),
        transport_(transport),
        freed_(transport.lithologies) {}

  template <bool Derivatives>
  CLINOFORM_INLINE void evaluate(int cell) {
    const Transport& t = transport_;
    const size_t own = at(cell);
    const double change = t.arrays.change[cell];
    storage = t.mesh.area[cell] * t.perYear;
    laid = storage * std::max(change, 0.0);
    if (change < 0) {
      t.columns.probe(cell, -change, freed_, stored);
      for (int i = 0; i < count(); ++i) residual[i] = -storage * freed_[i];
    } else {
      for (int i = 0; i < count(); ++i) {
        stored[i] = t.arrays.fraction[own + i];
        residual[i] = laid * stored[i];
      }
    }
    for (int i = 0; i < count(); ++i) {
      residual[i] -= t.arrays.supply[own + i];
      rise[i] = 0;
      capacity[i] = 0;
    }

    for (int slot = 0; slot < kSlots; ++slot) {
      const int other = t.mesh.neighbour[Mesh::edge(cell, slot)];
      const double strength = t.mesh.transmissibility[Mesh::edge(cell, slot)];
      const bool fed = isAbove(t.level[other], other, t.level[cell], cell);
      const size_t upper = at(cell + static_cast<int>(fed) * (other - cell));
      for (int i = 0; i < count(); ++i) {
        const double drop = t.potential[own + i] - t.potential[at(other) + i];
        const double carried = strength * t.mobile[upper + i];
        residual[i] += carried * drop;
        rise[i] += carried;
        if constexpr (Derivatives) {
          inflow[slot][i] = -strength * static_cast<double>(fed) * drop;
          capacity[i] += strength * drop + inflow[slot][i];
          pull[slot][i] = t.weight * carried * t.diffusivity[at(other) + i];
        }
      }
    }

    noise = 0;
    for (int i = 0; i < count(); ++i) {
      const double k = t.diffusivity[own + i];
      noise += rise[i] * (std::abs(t.potential[own + i]) + k * std::abs(t.level[cell]));
      rise[i] = storage * stored[i] + t.weight * k * rise[i];
      capacity[i] = std::max(capacity[i], 0.0);
    }
    noise *= 8 * kRoundOff;
    hasOutlet = t.arrays.outlet[cell] > 0 && addOutlet(cell);
  }

  [[nodiscard]] int count() const { return residual.size(); }
  [[nodiscard]] size_t at(int cell) const { return static_cast<size_t>(cell) * count(); }

  double storage = 0;  // area / Δt
  double laid = 0;
  double noise = 0;  // the residual that round-off alone can leave
  bool hasOutlet = false;
  Lanes<Count> residual;
  Lanes<Count> rise;
  Lanes<Count> capacity;
  Lanes<Count> stored;  // the composition of what a change of thickness adds or removes
  Lanes<Count> exit;    // with an outlet: its take of each lithology, over λ
  Lanes<Count> exitShift;
  std::array<Lanes<Count>, kSlots> pull;
  std::array<Lanes<Count>, kSlots> inflow;

 private:
  // An outlet of capacity φ takes λ φ c_i k_i / Σ c_j k_j.
  CLINOFORM_INLINE bool addOutlet(int cell) {
    const Transport& t = transport_;
    const double* fraction = &t.arrays.fraction[at(cell)];
    const double* k = &t.diffusivity[at(cell)];
    double mean = 0;
    double growth = 0;
    for (int i = 0; i < count(); ++i) {
      mean += fraction[i] * k[i];
      growth += fraction[i] * k[i] * t.law.growth(i, t.level[cell]);
    }
    if (!(mean > 0)) return false;
    for (int i = 0; i < count(); ++i) {
      const double rate = t.arrays.outlet[cell] * k[i] / mean;
      exit[i] = rate * fraction[i];
      exitShift[i] = 1 - k[i] / mean;
      const double taken = t.arrays.limiter[cell] * exit[i];
      residual[i] += taken;
      capacity[i] += rate;
      rise[i] += t.weight * taken * (t.law.growth(i, t.level[cell]) - growth / mean);
    }
    return true;
  }

  const Transport& transport_;
  Lanes<Count> freed_;
};

}  // namespace clinoform
