// One cell's balances and their derivatives, from which the Newton systems are assembled. For
// lithology i, in m³/yr:
//
//   δR_i = diagonal_i δΔh - Σ slots offDiagonal_i δΔh(neighbour) + deposition δc_i
//        + capacity_i δu_i - Σ slots inflow_i δu_i(neighbour)
//        + outletFlux_i Σ_j outletCoupling_j δu_j
//        + byDepth_i δw - Σ slots byUpstreamDepth_i δw(neighbour)
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "surface/lanes.h"
#include "surface/transport/open_outlet.h"
#include "surface/transport/transport.h"

namespace clinoform {

template <class Shape>
class CellBalance {
  using Pack = typename Shape::Pack;

 public:
  explicit CellBalance(const Transport& transport)
      : residual(transport.lithologies),
        diagonal(residual),
        capacity(residual),
        stored(residual),
        outletFlux(residual),
        outletCoupling(residual),
        byDepth(residual),
        offDiagonal{residual, residual, residual, residual},
        inflow(offDiagonal),
        byUpstreamDepth(offDiagonal),
        transport_(transport),
        coupled_(transport.coupled()) {}

  // Without derivatives, only the residual and its round-off are found.
  template <bool Derivatives>
  CLINOFORM_INLINE void evaluate(int cell) {
    const Transport& t = transport_;
    const double change = t.arrays.change[cell];
    storage = t.mesh.area[cell] * t.perDuration;
    deposition = storage * positive(change);
    if (change < 0) {
      t.columns.previewErosion(cell, -change, residual, stored);
      for (int i = 0; i < packs(); ++i) residual[i] *= -storage;
    } else {
      for (int i = 0; i < packs(); ++i) {
        stored[i] = fraction(cell, i);
        residual[i] = deposition * stored[i];
      }
    }
    Pack slopes{};
    for (int i = 0; i < packs(); ++i) slopes += addFluxes<Derivatives>(cell, i);
    roundOff = kBalanceRoundOff * sum(slopes) * t.roundOffScale(cell);
    hasOutlet = t.arrays.outlet[cell] > 0;
    if (hasOutlet) t.isOpen(cell) ? addOpenOutlet(cell) : addOutlet(cell);
    if (t.arrays.production.active()) [[unlikely]]
      addProduction(cell);
    if (Derivatives && !t.inertia.empty()) [[unlikely]]
      addInertia(cell);
  }

  // Finds only `storage`, `inflow` and `capacity`, for a cell with no outlet.
  CLINOFORM_INLINE void evaluateCapacities(int cell) {
    storage = transport_.mesh.area[cell] * transport_.perDuration;
    for (int i = 0; i < packs(); ++i) {
      residual[i] = Pack{};
      addFluxes<true>(cell, i);
    }
  }

  [[nodiscard]] int packs() const { return residual.packs(); }
  [[nodiscard]] size_t at(int cell) const { return cell * transport_.template count<Shape>(); }
  [[nodiscard]] Pack fraction(int cell, int pack) const {
    return Shape::load(&transport_.arrays.fraction[at(cell)], pack);
  }

  double storage = 0;  // area / Δt
  double deposition = 0;
  double roundOff = 0;  // the residual that round-off alone can leave
  bool hasOutlet = false;
  Lanes<Shape> residual;
  Lanes<Shape> diagonal;
  Lanes<Shape> capacity;
  // The composition of what a change of thickness adds or removes, plus the production that it
  // prevents.
  Lanes<Shape> stored;
  Lanes<Shape> outletFlux;  // what an outlet takes, over λ
  Lanes<Shape> outletCoupling;
  Lanes<Shape> byDepth;  // only when water is solved for with the sediment
  std::array<Lanes<Shape>, kSlots> offDiagonal;
  std::array<Lanes<Shape>, kSlots> inflow;
  std::array<Lanes<Shape>, kSlots> byUpstreamDepth;

 private:
  [[nodiscard]] CLINOFORM_INLINE Pack read(int cell, Field field, int pack) const {
    return transport_.template read<Shape>(cell, field, pack);
  }

  // Returns how fast the fluxes grow as the cell rises.
  template <bool Derivatives>
  CLINOFORM_INLINE Pack addFluxes(int cell, int i) {
    const Transport& t = transport_;
    const size_t edges = Mesh::edge(cell, 0);
    Pack net = residual[i] - Shape::load(&t.arrays.supply[at(cell)], i);
    Pack slope{};
    Pack out{};
    Pack byOwnDepth{};
    CLINOFORM_UNROLL
    for (int slot = 0; slot < kSlots; ++slot) {
      const int other = t.mesh.neighbour[edges + slot];
      const bool upstream = isAbove(t.level[other], t.level[cell], slot);
      const auto up = static_cast<double>(upstream);
      const int upper = cell + ((other - cell) & -static_cast<int>(upstream));
      const Pack mobile = read(upper, kMobile, i);
      const auto edge = t.edgeFactors<Shape>(edges + slot, upper, i);
      const auto own = t.edgeEnd<Shape>(cell, i);
      const auto beyond = t.edgeEnd<Shape>(other, i);
      const Flux<Pack> flux = sedimentFlux<Shape::kWet>(edge, 1.0, own, beyond).total();
      if constexpr (Shape::kWet && !Shape::kMixedLaws && Derivatives) {
        if (coupled_) {
          const Pack byUpperDepth =
              sedimentFluxByDepth(edge, t.water->root[upper], mobile, own, beyond);
          byUpstreamDepth[slot][i] = -up * byUpperDepth;
          byOwnDepth += (1 - up) * byUpperDepth;
        }
      }
      net += mobile * flux.value;
      slope += mobile * flux.byOwnLevel;
      if constexpr (Derivatives) {
        inflow[slot][i] = -up * flux.value;
        out += (1 - up) * flux.value;
        offDiagonal[slot][i] = t.weight * mobile * flux.byOtherLevel;
      }
    }
    residual[i] = net;
    if constexpr (Derivatives) {
      diagonal[i] = storage * stored[i] + t.weight * slope;
      capacity[i] = positive(out);
      byDepth[i] = byOwnDepth;
    }
    return slope;
  }

  CLINOFORM_INLINE void addProduction(int cell) {
    const Production& production = transport_.arrays.production;
    const double change = transport_.arrays.change[cell];
    const double produced = production.share(cell, change);
    const double shareDecline = production.shareDecline(cell, change);
    for (int i = 0; i < packs(); ++i) {
      const Pack potential = Shape::load(&production.potential[at(cell)], i);
      residual[i] -= produced * potential;
      diagonal[i] += shareDecline * potential;
      stored[i] += shareDecline / storage * potential;
      roundOff += kBalanceRoundOff * shareDecline * sum(potential) *
                  std::abs(production.accommodation[cell]);
    }
  }

  // What pseudo-time stores has the composition of all that the cell keeps and passes on.
  CLINOFORM_INLINE void addInertia(int cell) {
    const auto removed = [&](int i) {
      return fraction(cell, i) * (deposition + storage * kFilm + capacity[i]);
    };
    double total = 0;
    for (int i = 0; i < packs(); ++i) total += sum(removed(i));
    for (int i = 0; i < packs(); ++i) {
      const Pack added = removed(i) * (transport_.inertia[cell] / total);
      stored[i] += added;
      diagonal[i] += storage * added;
    }
  }

  // An outlet of capacity φ takes λ φ c_i k_i / Σ c_j k_j s_j, with s the share of solids.
  CLINOFORM_INLINE void addOutlet(int cell) {
    const Transport& t = transport_;
    Lanes<Shape> k(outletFlux);
    t.outletDiffusivity.evaluate(t.level[cell], outletFlux, k);
    Lanes<Shape> logSlope(outletFlux);
    t.outletDiffusivity.logSlope(t.level[cell], k, logSlope);
    const double* solid = t.solidShare.data();
    double mean = 0;
    double meanLogSlope = 0;
    for (int i = 0; i < packs(); ++i) {
      const Pack weighted = fraction(cell, i) * k[i] * Shape::load(solid, i);
      mean += sum(weighted);
      meanLogSlope += sum(weighted * logSlope[i]);
    }
    for (int i = 0; i < packs(); ++i) {
      const Pack relative = k[i] / mean;
      outletFlux[i] = t.arrays.outlet[cell] * relative * fraction(cell, i);
      outletCoupling[i] = 1 - relative * Shape::load(solid, i);
      const Pack taken = t.arrays.limiter[cell] * outletFlux[i];
      residual[i] += taken;
      capacity[i] += t.arrays.outlet[cell] * relative;
      diagonal[i] += t.weight * taken * (logSlope[i] - meanLogSlope / mean);
    }
  }

  // Its outflow acts as more deposition, and ties no lithologies together.
  CLINOFORM_INLINE void addOpenOutlet(int cell) {
    const double change = transport_.arrays.change[cell];
    const CellRate outflow = openOutflow(transport_, cell, change);
    hasOutlet = false;
    deposition += outflow.rate;
    roundOff += kBalanceRoundOff * outflow.byChange * change;
    for (int i = 0; i < packs(); ++i) {
      residual[i] += outflow.rate * fraction(cell, i);
      diagonal[i] += outflow.byChange * fraction(cell, i);
      stored[i] += outflow.byChange / storage * fraction(cell, i);
    }
  }

  const Transport& transport_;
  bool coupled_;
};

}  // namespace clinoform
