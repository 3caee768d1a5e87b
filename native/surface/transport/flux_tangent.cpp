#include "surface/transport/flux_tangent.h"

#include "core/dual.h"
#include "surface/transport/flux.h"

namespace clinoform {
namespace {

EdgeFactors<Dual> withTangent(const Transport& t, const Perturbation& direction, int upper,
                              const EdgeFactors<double>& given) {
  EdgeFactors<Dual> factors{{given.gravity}, {given.water}, {given.discharge}};
  if (t.coupled() && t.water->depth[upper] > 0) {
    const Dual depth{t.water->depth[upper], direction.depth[upper]};
    factors.discharge = depth * sqrt(depth);
  }
  return factors;
}

// These are held fixed through a Newton solve.
MixedEdgeFactors withTangent(const Transport& /*t*/, const Perturbation& /*direction*/,
                             int /*upper*/, const MixedEdgeFactors& given) {
  return given;
}

template <class Shape>
Dual dualFlux(const Transport& t, const Perturbation& direction, int cell, int slot, int i) {
  const auto endAt = [&](int at) {
    const EdgeEnd<double> end = t.edgeEnd<Shape>(at, i);
    const double level = t.weight * direction.change[at];
    return EdgeEnd<Dual>{.potential = {end.potential, end.diffusivity * level},
                         .waterPotential = {end.waterPotential, end.waterDiffusivity * level}};
  };
  const size_t edge = Mesh::edge(cell, slot);
  const int other = t.mesh.neighbour[edge];
  const int upper = isAbove(t.level[other], t.level[cell], slot) ? other : cell;
  const auto factors = withTangent(t, direction, upper, t.edgeFactors<Shape>(edge, upper, i));
  const Dual limiter{t.arrays.limiter[upper], direction.limiter[upper]};
  const Dual mobile = limiter * t.arrays.fraction[upper * t.count<Shape>() + i];
  return sedimentFlux<Shape::kWet>(factors, mobile, endAt(cell), endAt(other)).total().value;
}

}  // namespace

void writeFluxTangent(const Transport& t, const Perturbation& direction,
                      std::span<double> tangent) {
  t.withAnyLayout([&]<class Shape>(Shape) {
    auto next = tangent.begin();
    for (int cell = 0; cell < t.mesh.cells(); ++cell) {
      for (int i = 0; i < t.lithologies; ++i) {
        Dual net;
        for (int slot = 0; slot < kSlots; ++slot) {
          net = net + dualFlux<Shape>(t, direction, cell, slot, i);
        }
        *next++ = net.derivative / (t.mesh.area[cell] * t.perDuration);
      }
    }
  });
}

}  // namespace clinoform
