#include "surface/transport/transport.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

namespace clinoform {
namespace {

constexpr double kOutletHalfWidth = 1e-3;

Diffusivity evenDiffusivity(int lithologies) {
  const std::vector<double> ones(lithologies, 1);
  return {ones, ones};
}

TransportSetup& checked(TransportSetup& setup) {
  setup.mesh.check();
  const int lithologies = setup.gravity.lithologies();
  if (setup.basement.size() != static_cast<size_t>(lithologies) ||
      setup.solidShare.size() != setup.basement.size() ||
      (setup.waterDriven && setup.waterDriven->lithologies() != lithologies)) {
    throw std::invalid_argument("every list by lithology must have the same length");
  }
  if (setup.waterDriven && setup.semiImplicit) {
    throw std::invalid_argument("the semi-implicit scheme has no water");
  }
  if (setup.water.coupled && !setup.streamPower.slopeExponent.empty()) {
    throw std::invalid_argument("water that is solved for with the sediment has no power law");
  }
  return setup;
}

template <class Shape>
CLINOFORM_INLINE bool isUnchanged(const Transport& t, int cell, double level) {
  const SurfaceArrays& arrays = t.arrays;
  bool same = level == t.level[cell] && arrays.limited[cell] != 0 &&
              arrays.change[cell] == -arrays.erodible[cell];
  for (size_t i = 0, count = t.count<Shape>(); i < count; ++i) {
    same &= t.records[t.place<Shape>(cell, kMobile) + i] ==
            arrays.limiter[cell] * arrays.fraction[cell * count + i];
  }
  return same;
}

template <class Shape>
void refreshCells(Transport& t, int begin, int end) {
  Lanes<Shape> potential(t.lithologies);
  Lanes<Shape> k(t.lithologies);
  for (int cell = begin; cell < end; ++cell) {
    const double level = t.arrays.origin[cell] + t.weight * t.arrays.change[cell];
    const bool still =
        (t.movement[cell] & Movement::kMoved) == 0 && isUnchanged<Shape>(t, cell, level);
    t.movement[cell] = still ? 0 : Movement::kMovedBefore;
    if (still) continue;
    t.level[cell] = level;
    const double limiter = t.arrays.limiter[cell];
    const double* fraction = &t.arrays.fraction[cell * t.count<Shape>()];
    t.gravity.evaluate(level, potential, k);
    for (int i = 0; i < k.packs(); ++i) {
      t.write<Shape>(cell, kMobile, i, limiter * Shape::load(fraction, i));
      t.write<Shape>(cell, kPotential, i, potential[i]);
      t.write<Shape>(cell, kDiffusivity, i, k[i]);
    }
    if constexpr (Shape::kWet) {
      t.waterDriven->evaluate(level, potential, k);
      for (int i = 0; i < k.packs(); ++i) {
        t.write<Shape>(cell, kWaterPotential, i, potential[i]);
        t.write<Shape>(cell, kWaterDiffusivity, i, k[i]);
      }
    }
  }
}

}  // namespace

Transport::Transport(TransportSetup setup)
    : mesh(std::move(checked(setup).mesh)),
      gravity(std::move(setup.gravity)),
      outletDiffusivity(gravity.moves() ? gravity : evenDiffusivity(gravity.lithologies())),
      waterDriven(std::move(setup.waterDriven)),
      lithologies(gravity.lithologies()),
      semiImplicit(setup.semiImplicit),
      slopeExponent(setup.slopeExponent),
      solidShare(std::move(setup.solidShare)),
      pool(setup.threads),
      columns(mesh, std::move(setup.basement)),
      order(mesh, pool),
      movement(mesh),
      gravityFactor(mesh.transmissibility.data()),
      waterFactor(gravityFactor),
      level(mesh.cells()),
      records(level.size() * lithologies * (waterDriven ? 5 : 3)) {
  if (slopeExponent != 2) {
    gravityFactor_ = mesh.transmissibility;
    gravityFactor = gravityFactor_.data();
  }
  if (!waterDriven) return;
  water = std::make_unique<Water>(mesh, pool, std::move(setup.water));
  if (coupled()) {
    waterFactor_ = mesh.transmissibility;
    waterFactor = waterFactor_.data();
    dischargeFactor = water->power.data();
  } else if (!setup.streamPower.slopeExponent.empty()) {
    streamPower = std::make_unique<StreamPower>(mesh, lithologies, water->parameters.chezy,
                                                std::move(setup.streamPower));
    waterFactor = streamPower->slopeFactor(0);
    dischargeFactor = streamPower->dischargeFactor(0);
  } else {
    dischargeFactor_.resize(level.size());
    dischargeFactor = dischargeFactor_.data();
  }
}

DualSlopes& Transport::dualSlopes() {
  if (!dualSlopes_) dualSlopes_ = std::make_unique<DualSlopes>(mesh, pool);
  return *dualSlopes_;
}

void Transport::setGroundFactors(bool withGravity) {
  movement.markAll();
  if (streamPower) streamPower->setSlopes(dualSlopes());
  if (!withGravity || slopeExponent == 2) return;
  const double exponent = (slopeExponent - 2) / 2;
  const double floor = exponent < 0 ? kSlopeFloor * kSlopeFloor : 0;
  dualSlopes().weighEdges(gravityFactor_, [=](double squared) {
    return exponent == 0.25 ? std::sqrt(std::sqrt(squared))
                            : std::pow(std::max(squared, floor), exponent);
  });
}

void Transport::setSlopes(std::span<const double> elevation, std::span<const double> head) {
  movement.markAll();
  if (streamPower) {
    streamPower->setDischarge(water->arrays.unitDischarge);
  } else if (water && !coupled()) {
    const double perChezy = 1 / water->parameters.chezy;
    std::ranges::transform(water->arrays.unitDischarge, dischargeFactor_.begin(),
                           [=](double discharge) { return discharge * perChezy; });
  }
  if (streamPower || slopeExponent != 2) {
    dualSlopes().measure(elevation);
    setGroundFactors(true);
  }
  if (!water || water->parameters.routed) return;
  DualSlopes& slopes = dualSlopes();
  slopes.measure(head);
  water->setSlopes(slopes, elevation);
  if (coupled()) {
    slopes.weighEdges(waterFactor_, [](double squared) {
      return std::sqrt(squared) * inverseRootSlope(squared);
    });
  }
}

void Transport::beginStep(double duration, double halfWidth, double stageWeight) {
  movement.markAll();
  perDuration = 1 / duration;
  weight = stageWeight;
  gravity.setHalfWidth(halfWidth);
  outletDiffusivity.setHalfWidth(std::max(halfWidth, kOutletHalfWidth));
  potentialMargin = gravity.potentialMargin();
  if (!water) return;
  waterDriven->setHalfWidth(halfWidth);
  potentialMargin = std::max(potentialMargin, waterDriven->potentialMargin());
  water->beginStep(duration, arrays.origin);
}

void Transport::refresh() {
  movement.markAll();
  refreshMoved();
  movement.markAll();
}

void Transport::refreshMoved() {
  isSorted = false;
  withLayout([&]<class Shape>(Shape) {
    forEachTile([&](int /*tile*/, int begin, int end) { refreshCells<Shape>(*this, begin, end); });
  });
  if (coupled()) water->refresh(level);
}

}  // namespace clinoform
