// One implicit step of the water height w, under the Chézy law. Peton et al. (2020), section 4.3.1.
// With η the water surface above sea level, each cell satisfies, in m³/yr,
//
//   area (w - w_before) / Δt + Σ edges Q + evaporation + what leaves the map = recharge
//
// where Q = conveyance w(a)^1.5 (η(a) - η(b)) runs from the higher surface a to the lower one b.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <span>
#include <vector>

#include "core/packs.h"
#include "core/thread_pool.h"
#include "mesh/downhill_order.h"
#include "mesh/dual_slopes.h"
#include "mesh/mesh.h"
#include "surface/imbalance.h"

namespace clinoform {

// |∇η|^-0.5, from its square.
inline double inverseRootSlope(double squaredSlope) {
  return 1 / std::sqrt(std::sqrt(std::max(squaredSlope, kSlopeFloor * kSlopeFloor)));
}

// Evaporation fades out over this last depth, in metres, so that it takes only what is there.
constexpr double kDrying = 1e-3;

struct WaterParameters {
  double chezy = 1;  // m^0.5/yr
  bool coupled = true;
  bool routed = false;  // a Router finds the discharges, and the equation above is not solved
  // By cell, a bit for each slot that faces the sea when submerged, then one for each open slot.
  std::vector<uint8_t> border;
  std::vector<int> firstSeaEdge;  // the cells of the edge that began under the sea
};

// Arrays that the caller owns, by cell.
struct WaterArrays {
  std::span<double> head;  // η, the unknown
  // What η has beyond the digits of `head`, as in compensated summation. A real lake carries a
  // river on a difference of heads near their round-off. It stays 0 when the water is solved for
  // with the sediment.
  std::span<double> headRemainder;
  std::span<double> depth;          // w before the step, then after it
  std::span<double> recharge;       // m³/yr
  std::span<double> evaporation;    // m³/yr, if there is water enough
  std::span<double> discharge;      // what flowed out in the last step, m³/yr
  std::span<double> unitDischarge;  // the same per width, m²/yr
};

// Volume rates over a step, m³/yr.
struct WaterLosses {
  double evaporated = 0;
  double left = 0;
  double entered = 0;
};

// One cell's balance and its derivatives, in m³/yr:
//
//   δR = Σ slots conductance (δη - δη(neighbour)) + byHead δη
//      + byDepth δw - Σ slots byUpstreamDepth δw(neighbour)
struct WaterBalance {
  double residual = 0;
  double storage = 0;  // area / Δt
  double outflow = 0;  // to neighbours and off the map
  double leaving = 0;  // off the map; negative when the sea comes in
  double evaporated = 0;
  double roundOff = 0;
  double byHead = 0;
  double byDepth = 0;
  double localByDepth = 0;  // the part of byDepth that goes to no neighbour
  std::array<double, kSlots> conductance{};
  std::array<double, kSlots> byUpstreamDepth{};
  std::array<double, kSlots> drop{};
};

class Water {
 public:
  Water(const Mesh& graph, ThreadPool& threads, WaterParameters given);

  // `slopes` holds those of the water surface.
  void setSlopes(DualSlopes& slopes, std::span<const double> elevation);
  // `ground` is above the sea level of the step's end, and decides which borders face the sea.
  void beginStep(double duration, std::span<const double> ground);
  // Derives the depths from the heads, over ground at `level`.
  void refresh(std::span<const double> level);

  // The balance if this cell alone had its surface raised by `offset`.
  [[nodiscard]] CLINOFORM_INLINE WaterBalance balance(int cell, double offset = 0) const {
    WaterBalance b;
    const double w = depth[cell] + offset;
    const double headRemainder = arrays.headRemainder[cell] + offset;
    const double head = arrays.head[cell] + headRemainder;
    const double ownRoot = std::sqrt(positive(w));
    const double ownPower = w * ownRoot;
    b.storage = mesh.area[cell] * perDuration;
    double inflow = arrays.recharge[cell];
    double draining = 0;
    double conductances = 0;
    CLINOFORM_UNROLL
    for (int slot = 0; slot < kSlots; ++slot) {
      const int other = mesh.neighbour[Mesh::edge(cell, slot)];
      const double edge = conveyance[Mesh::edge(cell, slot)];
      const double drop =
          (arrays.head[cell] - arrays.head[other]) + (headRemainder - arrays.headRemainder[other]);
      const double downhill = positive(drop);
      const double uphill = downhill - drop;
      const auto up = static_cast<double>(isAbove(0, drop, slot));
      b.drop[slot] = drop;
      conductances += b.conductance[slot] = edge * (up * power[other] + (1 - up) * ownPower);
      b.byUpstreamDepth[slot] = 1.5 * edge * uphill * root[other];
      inflow += edge * uphill * power[other];
      draining += edge * downhill;
    }
    b.localByDepth = b.storage;
    if (parameters.border[cell] != 0) {
      const double offMap = openConveyance[cell] + seaConveyance[cell] * positive(head);
      b.byHead = seaConveyance[cell] * (head > 0 ? ownPower : seaPower[cell]);
      b.leaving = openConveyance[cell] * ownPower + b.byHead * head;
      b.localByDepth += 1.5 * offMap * ownRoot;
    }
    if (const double potential = arrays.evaporation[cell]; potential > 0) {
      b.evaporated = potential * std::min(w / kDrying, 1.0);
      if (w < kDrying) b.localByDepth += potential / kDrying;
    }
    b.byDepth = b.localByDepth + 1.5 * draining * ownRoot;
    b.outflow = draining * ownPower + positive(b.leaving);
    b.residual = b.storage * (w - arrays.depth[cell]) + draining * ownPower + b.leaving +
                 b.evaporated - inflow;
    const double roundOffScale = parameters.coupled ? std::abs(head) : std::abs(headRemainder);
    b.roundOff =
        4 * kRoundOff *
        ((conductances + b.byHead + b.byDepth) * roundOffScale + b.byDepth * std::abs(w) + inflow);
    return b;
  }

  void setDepth(int cell, double w) {
    depth[cell] = w;
    root[cell] = std::sqrt(positive(w));
    power[cell] = w * root[cell];
  }

  // Solves each cell's own balance in turn, unless it is within `negligible` metres.
  void sweep(const DownhillOrder& order, std::span<const double> level, double negligible);
  // A cell may be out of balance by `share` of what flows through it.
  Imbalance measure(double share);
  // Ends a step: writes the depths and discharges.
  WaterLosses commit(DownhillOrder& order);

  const Mesh& mesh;
  ThreadPool& pool;
  WaterParameters parameters;
  WaterArrays arrays;
  double perDuration = 1;
  std::vector<double> conveyance;      // [cell][slot]
  std::vector<double> openConveyance;  // what runs off the map, over w^1.5
  std::vector<double> seaConveyance;   // the conveyance to the sea outside
  std::vector<double> seaPower;        // w^1.5 of that sea
  std::vector<double> depth;
  std::vector<double> root;   // w^0.5
  std::vector<double> power;  // w^1.5

 private:
  [[nodiscard]] double borderTransmissibility(int slot) const {
    return slot < 2 ? 1 / mesh.aspect : mesh.aspect;
  }
  void solveCell(int cell, double level, double negligible);

  std::vector<double> normalFlow_;  // openConveyance, whether submerged or not
  std::vector<double>
      outflowScale_;  // the share of its computed outflow that each cell really gives
};

}  // namespace clinoform
