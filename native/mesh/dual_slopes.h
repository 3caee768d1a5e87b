// The squared slope of a surface on the dual cells, whose corners are four cell centres. Peton et
// al. (2020), equation (25). At a wall the surface is mirrored.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "core/thread_pool.h"
#include "mesh/mesh.h"

namespace clinoform {

// Where a negative power of the slope is taken, gentler slopes count as this one.
constexpr double kSlopeFloor = 1e-6;

class DualSlopes {
 public:
  DualSlopes(const Mesh& mesh, ThreadPool& pool);

  void measure(std::span<const double> surface);
  // Row by row, with one more row and column than the map has.
  [[nodiscard]] std::span<double> squared() { return squared_; }

  // Sets each edge to its transmissibility times the mean of law(squared slope) on its dual cells.
  template <class Law>
  void weighEdges(std::span<double> edges, const Law& law) {
    const int stride = mesh_.columns + 1;
    pool_.forEach(mesh_.rows + 1, [&](int row) {
      const auto first = static_cast<ptrdiff_t>(row) * stride;
      std::transform(squared_.begin() + first, squared_.begin() + first + stride,
                     factor_.begin() + first, law);
    });
    forEachTile(mesh_, pool_, [&](int /*tile*/, int begin, int end) {
      for (int cell = begin; cell < end; ++cell) {
        const double* south = &factor_[mesh_.site[cell] + mesh_.site[cell] / mesh_.columns];
        const double* north = south + stride;
        const double* strength = &mesh_.transmissibility[Mesh::edge(cell, 0)];
        double* edge = &edges[Mesh::edge(cell, 0)];
        edge[0] = strength[0] * (south[0] + north[0]) / 2;
        edge[1] = strength[1] * (south[1] + north[1]) / 2;
        edge[2] = strength[2] * (south[0] + south[1]) / 2;
        edge[3] = strength[3] * (north[0] + north[1]) / 2;
      }
    });
  }

 private:
  const Mesh& mesh_;
  ThreadPool& pool_;
  std::vector<double> padded_;  // the surface on the map, with a border; NaN outside the basin
  std::vector<double> squared_;
  std::vector<double> factor_;
};

}  // namespace clinoform
