#include "surface/water/water.h"

#include <bit>
#include <limits>
#include <stdexcept>
#include <utility>

namespace clinoform {
namespace {

// An imbalance that no depth could show, in metres.
constexpr double kNegligibleImbalance = 1e-9;
// Standing water is known only to round-off, so this share of it counts as moved.
constexpr double kStanding = 1e-4;
constexpr int kMostCellIterations = 100;
// The neighbours are about to move, so an exact root would be wasted.
constexpr double kWaterReduction = 0.01;

// A side of a cell on the edge of the map. The ground is taken to go on at the same slope, and the
// water at its normal depth.
struct Exit {
  Exit(const Mesh& mesh, std::span<const double> ground, int cell, int slot)
      : width(std::sqrt(mesh.area[cell] * (slot < 2 ? 1 / mesh.aspect : mesh.aspect))),
        fall((ground[mesh.neighbour[Mesh::edge(cell, slot ^ 1)]] - ground[cell]) * width /
             mesh.area[cell]) {}

  // What runs off, over w^1.5.
  [[nodiscard]] double conveyance(double chezy) const {
    return chezy * width * std::sqrt(std::max(std::abs(fall), kSlopeFloor));
  }

  double width;
  double fall;
};

// The coast has left the map, at a lowstand or because the basin has filled. As when it is routed,
// water follows it where the ground falls toward the edge that was sea, or else at the lowest cells
// of that edge.
void drainToSeaBeyond(Water& water, std::span<const double> ground) {
  const WaterParameters& parameters = water.parameters;
  bool drains = false;
  const auto open = [&](int cell, bool onlyDownhill) {
    for (int slot = 0; slot < kSlots; ++slot) {
      if ((parameters.border[cell] >> slot & 1) == 0) continue;
      const Exit exit(water.mesh, ground, cell, slot);
      if (onlyDownhill && !(exit.fall > kSlopeFloor)) continue;
      water.openConveyance[cell] += exit.conveyance(parameters.chezy);
      drains = true;
    }
  };
  double lowest = std::numeric_limits<double>::infinity();
  for (const int cell : parameters.firstSeaEdge) {
    open(cell, true);
    lowest = std::min(lowest, ground[cell]);
  }
  if (drains) return;
  for (const int cell : parameters.firstSeaEdge) {
    if (ground[cell] == lowest) open(cell, false);
  }
}

}  // namespace

Water::Water(const Mesh& graph, ThreadPool& threads, WaterParameters given)
    : mesh(graph),
      pool(threads),
      parameters(std::move(given)),
      conveyance(mesh.transmissibility.size()),
      openConveyance(mesh.cells()),
      seaConveyance(mesh.cells()),
      seaPower(mesh.cells()),
      depth(mesh.cells()),
      root(mesh.cells()),
      power(mesh.cells()),
      normalFlow_(mesh.cells()),
      outflowScale_(mesh.cells(), 1) {
  if (parameters.border.size() != depth.size()) {
    throw std::invalid_argument("the water's border needs an entry for each cell");
  }
  for (const int cell : parameters.firstSeaEdge) {
    if (parameters.border.at(cell) == 0) {
      throw std::invalid_argument("firstSeaEdge has a cell that faces no sea");
    }
  }
}

void Water::setSlopes(DualSlopes& slopes, std::span<const double> elevation) {
  slopes.weighEdges(conveyance,
                    [&](double squared) { return parameters.chezy * inverseRootSlope(squared); });
  for (int cell = 0; cell < mesh.cells(); ++cell) {
    if (parameters.border[cell] >> kSlots == 0) continue;
    normalFlow_[cell] = 0;
    for (int slot = 0; slot < kSlots; ++slot) {
      if ((parameters.border[cell] >> (kSlots + slot) & 1) == 0) continue;
      normalFlow_[cell] += Exit(mesh, elevation, cell, slot).conveyance(parameters.chezy);
    }
  }
}

void Water::beginStep(double duration, std::span<const double> ground) {
  perDuration = 1 / duration;
  bool hasExit = false;
  for (int cell = 0; cell < mesh.cells(); ++cell) {
    if (parameters.border[cell] == 0) continue;
    seaConveyance[cell] = 0;
    for (int slot = 0; slot < kSlots && ground[cell] < 0; ++slot) {
      if ((parameters.border[cell] >> slot & 1) == 0) continue;
      // The sea is flat, and half a cell away.
      seaConveyance[cell] +=
          parameters.chezy * inverseRootSlope(0) * 2 * borderTransmissibility(slot);
    }
    seaPower[cell] = positive(-ground[cell]) * std::sqrt(positive(-ground[cell]));
    openConveyance[cell] = seaConveyance[cell] > 0 ? 0 : normalFlow_[cell];
    hasExit = hasExit || seaConveyance[cell] > 0 || openConveyance[cell] > 0;
  }
  if (!hasExit && !parameters.routed) drainToSeaBeyond(*this, ground);
}

void Water::refresh(std::span<const double> level) {
  forEachTile(mesh, pool, [&](int /*tile*/, int begin, int end) {
    for (int cell = begin; cell < end; ++cell) {
      setDepth(cell, (arrays.head[cell] - level[cell]) + arrays.headRemainder[cell]);
    }
  });
}

void Water::solveCell(int cell, double level, double negligible) {
  const double dry = -depth[cell];
  double offset = positive(dry);
  double low = dry;
  double high = std::numeric_limits<double>::infinity();
  double first = 0;
  for (int iteration = 0; iteration < kMostCellIterations; ++iteration) {
    const WaterBalance b = balance(cell, offset);
    const double w = offset - dry;
    if (iteration == 0) first = std::abs(b.residual);
    const double scale = std::min(first, b.outflow + b.evaporated + b.storage * w);
    const double target = std::max(kWaterReduction * scale, negligible * b.storage);
    if (!(std::abs(b.residual) > target + b.roundOff)) break;
    (b.residual < 0 ? low : high) = offset;
    double slope = b.byHead + b.byDepth;
    for (const double conductance : b.conductance) slope += conductance;
    // From a dry start the flux has no slope, and Newton's step can be far too long.
    double next = offset + std::min(-b.residual / slope, std::max(10 * w, 1.0));
    if (next <= dry && low == dry && w > 0 && iteration < 2) {
      next = dry;
    } else if (!(next > low && next < high)) {
      next = low / 2 + high / 2;
      if (!(next > low && next < high)) break;
    }
    offset = next;
  }
  if (offset == 0) return;
  const double remainder = arrays.headRemainder[cell] + offset;
  const double head = std::max(arrays.head[cell] + remainder, level);
  const bool wet = offset > dry;
  arrays.headRemainder[cell] =
      wet && !parameters.coupled ? remainder - (head - arrays.head[cell]) : 0;
  arrays.head[cell] = wet ? head : level;
  setDepth(cell, (arrays.head[cell] - level) + arrays.headRemainder[cell]);
}

void Water::sweep(const DownhillOrder& order, std::span<const double> level, double negligible) {
  order.forEachRun([&](const DownhillOrder::Run& run) {
    for (int place = run.begin; place < run.end; ++place) {
      solveCell(order.cellAt(place), level[order.cellAt(place)], negligible);
    }
  });
}

Imbalance Water::measure(double share) {
  return measureTiles(mesh, pool, [&](int begin, int end) {
    Imbalance found{.cell = begin};
    for (int cell = begin; cell < end; ++cell) {
      const WaterBalance b = balance(cell);
      const double metres = b.residual / b.storage;
      found.squares += metres * metres;
      const double allowed = b.roundOff + share * (b.outflow + b.evaporated);
      found.noteCell(std::abs(metres) - allowed / b.storage - kNegligibleImbalance, cell);
      found.net += b.residual;
      found.turnover += arrays.recharge[cell] + b.evaporated + std::abs(b.leaving) +
                        b.storage * (std::abs(depth[cell] - arrays.depth[cell]) +
                                     kStanding * depth[cell] + kNegligibleImbalance);
    }
    return found;
  });
}

// Solved together with the sediment, the water is only as exact as Newton's tolerance. So each
// cell, from the highest surface down, shares what really reaches it between its depth and its
// outflows. Solved alone, it is converged until that would only move round-off, which in a flow of
// millions of metres a step would spoil the depths.
WaterLosses Water::commit(DownhillOrder& order) {
  std::vector<WaterLosses> byTile(mesh.tiles());
  order.sort(arrays.head);
  order.forEachRun([&](const DownhillOrder::Run& run) {
    for (int place = run.begin; place < run.end; ++place) {
      const int cell = order.cellAt(place);
      const double w = positive(depth[cell]);
      const WaterBalance b = balance(cell);
      double available =
          b.storage * arrays.depth[cell] + arrays.recharge[cell] + positive(-b.leaving);
      std::array<double, 2> across{};
      for (int slot = 0; slot < kSlots; ++slot) {
        const int other = mesh.neighbour[Mesh::edge(cell, slot)];
        const double flow = b.conductance[slot] * b.drop[slot];
        available += positive(-flow) * outflowScale_[other];
        const bool offMap =
            ((parameters.border[cell] | parameters.border[cell] >> kSlots) >> slot & 1) != 0;
        across[slot / 2] +=
            offMap ? positive(b.leaving) /
                         std::popcount(
                             (parameters.border[cell] | parameters.border[cell] >> kSlots) & 15U)
                   : positive(flow);
      }
      const double demand = b.storage * w + b.evaporated + b.outflow;
      const double outflowScale = outflowScale_[cell] =
          parameters.coupled && demand > 0 ? available / demand : 1;
      arrays.depth[cell] =
          parameters.coupled && !(demand > 0) ? available / b.storage : outflowScale * w;
      arrays.discharge[cell] = outflowScale * b.outflow;
      const double height = std::sqrt(mesh.area[cell] / mesh.aspect);
      const double east = across[0] / height;
      const double north = across[1] / (height * mesh.aspect);
      arrays.unitDischarge[cell] = outflowScale * std::sqrt(east * east + north * north);

      WaterLosses& losses = byTile[run.tile];
      losses.evaporated += outflowScale * b.evaporated;
      losses.left += outflowScale * positive(b.leaving);
      losses.entered += positive(-b.leaving);
    }
  });
  WaterLosses whole;
  for (const WaterLosses& part : byTile) {
    whole = {whole.evaporated + part.evaporated, whole.left + part.left,
             whole.entered + part.entered};
  }
  return whole;
}

}  // namespace clinoform
