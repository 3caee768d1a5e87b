#include "surface/transport.h"

#include <stdexcept>
#include <utility>

#include "surface/lanes.h"

namespace clinoform {
namespace {

Mesh checked(Mesh mesh) {
  mesh.check();
  return mesh;
}

std::vector<double> checked(std::vector<double> basement, int lithologies) {
  if (basement.size() != static_cast<size_t>(lithologies)) {
    throw std::invalid_argument("the basement needs a fraction for each lithology");
  }
  return basement;
}

}  // namespace

Transport::Transport(Mesh graph, Diffusivity diffusivities, std::vector<double> basement,
                     bool lagLimiter, int threads)
    : mesh(checked(std::move(graph))),
      law(std::move(diffusivities)),
      lithologies(law.lithologies()),
      lagged(lagLimiter),
      pool(threads),
      columns(mesh, checked(std::move(basement), lithologies)),
      order(mesh, pool),
      level(mesh.cells()),
      potential(at(mesh.cells())),
      diffusivity(potential.size()),
      mobile(potential.size()) {}

void Transport::refresh() {
  withLanes(lithologies, [&](auto count) {
    forEachTile([&](int /*tile*/, int begin, int end) {
      Lanes<count()> psi(lithologies);
      Lanes<count()> k(lithologies);
      for (int cell = begin; cell < end; ++cell) {
        level[cell] = arrays.origin[cell] + weight * arrays.change[cell];
        law.evaluate(level[cell], psi, k);
        const size_t first = static_cast<size_t>(cell) * k.size();
        for (int i = 0; i < k.size(); ++i) {
          potential[first + i] = psi[i];
          diffusivity[first + i] = k[i];
          mobile[first + i] = arrays.limiter[cell] * arrays.fraction[first + i];
        }
      }
    });
  });
}

}  // namespace clinoform
