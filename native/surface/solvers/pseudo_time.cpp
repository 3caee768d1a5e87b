#include "surface/solvers/pseudo_time.h"

#include <cmath>

#include "surface/solvers/block_system.h"
#include "surface/solvers/limited_cells.h"
#include "surface/transport/cell_balance.h"

namespace clinoform {
namespace {

constexpr double kResponseTolerance = 1e-3;
constexpr int kMostBisections = 50;
constexpr double kDirectReduction = 1e-6;

// What a cell keeps and passes on, in m³/yr, if it alone moves and no composition changes.
template <class Shape>
class OwnResponse {
 public:
  struct Value {
    double loss;
    double slope;
  };

  explicit OwnResponse(const Transport& transport)
      : transport_(transport),
        potential_(transport.lithologies),
        diffusivity_(potential_),
        waterPotential_(potential_),
        waterDiffusivity_(potential_) {}

  Value at(int cell, double move) {
    const Transport& t = transport_;
    const double level = t.level[cell] + t.weight * move;
    t.gravity.evaluate(level, potential_, diffusivity_);
    if constexpr (Shape::kWet) t.waterDriven->evaluate(level, waterPotential_, waterDiffusivity_);
    const double storage = t.mesh.area[cell] * t.perDuration * (1 + t.inertia[cell]);
    Value total{storage * move, storage};
    for (int slot = 0; slot < kSlots; ++slot) {
      const size_t edge = Mesh::edge(cell, slot);
      const int other = t.mesh.neighbour[edge];
      const int upper = isAbove(t.level[other], t.level[cell], slot) ? other : cell;
      for (int i = 0; i < potential_.packs(); ++i) {
        const EdgeEnd<typename Shape::Pack> own{potential_[i], diffusivity_[i], waterPotential_[i],
                                                waterDiffusivity_[i]};
        const auto flux = sedimentFlux<Shape::kWet>(t.edgeFactors<Shape>(edge, upper, i),
                                                    t.read<Shape>(upper, kMobile, i), own,
                                                    t.edgeEnd<Shape>(other, i))
                              .total();
        total.loss += sum(flux.value);
        total.slope += t.weight * sum(flux.byOwnLevel);
      }
    }
    if (t.arrays.outlet[cell] > 0 && t.isOpen(cell)) {
      const CellRate outflow = openOutflow(t, cell, t.arrays.change[cell] + move);
      total.loss += outflow.rate;
      total.slope += outflow.byChange;
    }
    if (t.arrays.production.active()) subtractProduction(cell, move, total);
    return total;
  }

 private:
  void subtractProduction(int cell, double move, Value& total) const {
    const Transport& t = transport_;
    const Production& production = t.arrays.production;
    const double change = t.arrays.change[cell] + move;
    for (const double rate : production.potential.subspan(cell * t.count<Shape>(), t.lithologies)) {
      total.loss -= rate * production.share(cell, change);
      total.slope += rate * production.shareDecline(cell, change);
    }
  }

  const Transport& transport_;
  Lanes<Shape> potential_;
  Lanes<Shape> diffusivity_;
  Lanes<Shape> waterPotential_;
  Lanes<Shape> waterDiffusivity_;
};

template <class Shape>
double shortened(OwnResponse<Shape>& response, int cell, double move) {
  const auto start = response.at(cell, 0);
  const auto overshoot = [&](double trial) {
    return (response.at(cell, trial).loss - start.loss) / (start.slope * move) - 1;
  };
  // A move that is lost in the round-off of the fluxes has no measurable overshoot.
  if (response.at(cell, move).slope == start.slope || !(overshoot(move) > kResponseTolerance))
    return move;
  double near = 0;
  double far = move;
  for (int bisection = 0; bisection < kMostBisections; ++bisection) {
    const double middle = (near + far) / 2;
    const double excess = overshoot(middle);
    if (std::abs(excess) <= kResponseTolerance) return middle;
    (excess > 0 ? far : near) = middle;
  }
  return far;
}

}  // namespace

void writeSurplus(Transport& t, std::span<double> surplus) {
  t.withAnyLayout([&]<class Shape>(Shape) {
    t.forEachTile([&](int /*tile*/, int begin, int end) {
      CellBalance<Shape> balance(t);
      for (int cell = begin; cell < end; ++cell) {
        balance.template evaluate<false>(cell);
        double net = 0;
        for (int i = 0; i < balance.packs(); ++i) net -= sum(balance.residual[i]);
        surplus[cell] = net / balance.storage;
      }
    });
  });
}

BlockSolverReport solveDirectly(Transport& t, int eliminated) {
  BlockSystem system(t, eliminated, false, {.method = LinearMethod::kDirect, .maxIterations = 20});
  const BlockSolverReport report = system.solve(kDirectReduction);
  const std::span<double> correction = t.arrays.correction;
  for (size_t cell = 0; cell < t.level.size(); ++cell)
    correction[cell] = t.arrays.limited[cell] != 0 ? 0 : correction[cell * t.unknownsPerCell()];
  correctLimitedCells(t, correction);
  return report;
}

void shortenCorrection(Transport& t) {
  t.withAnyLayout([&]<class Shape>(Shape) {
    t.forEachTile([&](int /*tile*/, int begin, int end) {
      OwnResponse<Shape> response(t);
      for (int cell = begin; cell < end; ++cell) {
        double& move = t.arrays.correction[cell];
        if (move != 0) move = shortened(response, cell, move);
      }
    });
  });
}

}  // namespace clinoform
