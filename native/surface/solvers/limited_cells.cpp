#include "surface/solvers/limited_cells.h"

#include <algorithm>

namespace clinoform {
namespace {

template <class Shape>
double limitedCorrection(const Transport& t, int cell, const double* correction) {
  using Pack = typename Shape::Pack;
  Pack lost{};
  Pack capacity{};
  Pack slope{};
  for (int slot = 0; slot < kSlots; ++slot) {
    const size_t edge = Mesh::edge(cell, slot);
    const int other = t.mesh.neighbour[edge];
    if (isAbove(t.level[other], t.level[cell], slot)) continue;
    for (int i = 0; i < static_cast<int>(t.count<Shape>()) / Shape::kWidth; ++i) {
      const Pack fraction = Shape::load(&t.arrays.fraction[cell * t.count<Shape>()], i);
      const auto flux =
          sedimentFlux<Shape::kWet>(t.edgeFactors<Shape>(edge, cell, i), fraction,
                                    t.edgeEnd<Shape>(cell, i), t.edgeEnd<Shape>(other, i));
      for (const Flux<Pack>& term : flux.terms) {
        lost += term.byOtherLevel * correction[other];
        capacity += term.value;
        slope += term.byOwnLevel;
      }
    }
  }
  if (t.isOpen(cell)) return 0;
  const double spare = (1 - t.arrays.limiter[cell]) * (sum(capacity) + t.arrays.outlet[cell]);
  return positive(t.weight * sum(lost) - spare) /
         (t.weight * sum(slope) + t.mesh.area[cell] * t.perDuration);
}

}  // namespace

void correctLimitedCells(Transport& t, std::span<double> correction) {
  t.withLayout([&]<class Shape>(Shape) {
    t.order.forEachRunUphill([&](const DownhillOrder::Run& run) {
      for (int place = run.end - 1; place >= run.begin; --place) {
        const int cell = t.order.cellAt(place);
        if (t.arrays.limited[cell] == 0) continue;
        const int* neighbour = &t.mesh.neighbour[Mesh::edge(cell, 0)];
        if (std::any_of(neighbour, neighbour + kSlots,
                        [&](int other) { return correction[other] > 0; })) {
          correction[cell] = limitedCorrection<Shape>(t, cell, correction.data());
        }
      }
    });
  });
}

}  // namespace clinoform
