// One implicit step of multi-lithology transport. Gervais & Masson (2008), equations (6) to (10).
//
// With Δh the change of thickness, c the surface concentrations, λ the limiter and u = λ c, each
// lithology i in each cell satisfies, in m³/yr,
//
//   area Δh_i / Δt + Σ edges T u_i(upper cell) (Ψ_i(cell) - Ψ_i(neighbour)) + outlet_i = supply_i
//
// where Δh_i is c_i Δh in deposition and what the column holds in erosion, and
//
//   min(1 - λ, Δh + erodible) = 0.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "linalg/thread_pool.h"
#include "surface/columns.h"
#include "surface/diffusivity.h"
#include "surface/downhill_order.h"
#include "surface/mesh.h"

namespace clinoform {

// Arrays that the caller owns, and may change between calls.
struct SurfaceArrays {
  // Fluxes are evaluated at origin + weight × change, in metres above sea level.
  std::span<double> origin;
  std::span<double> erodible;  // the most that the step may remove, m; may be infinite
  std::span<double> supply;    // [cell][lithology], m³/yr
  std::span<double> outlet;    // capacity, m³/yr

  std::span<double> change;    // Δh, m
  std::span<double> limiter;   // λ
  std::span<double> fraction;  // [cell][lithology]
  std::span<uint8_t> limited;  // 1 where λ, not Δh, is the unknown

  std::span<double> update;  // Newton's correction
};

// A film of the exposed bed, this many metres thick, is mixed into what crosses each cell. It gives
// a cell that nothing crosses a definite composition, and is far too thin to weigh in any balance.
constexpr double kFilm = 1e-30;

// Terms of a balance are trusted to this share of their size.
constexpr double kRoundOff = 2e-15;

struct Transport {
  Transport(Mesh graph, Diffusivity diffusivities, std::vector<double> basement, bool lagLimiter,
            int threads);

  // Derives the fields below from the arrays.
  void refresh();

  [[nodiscard]] size_t at(int cell) const { return static_cast<size_t>(cell) * lithologies; }

  template <class Visit>
  void forEachTile(const Visit& visit) {
    pool.forEach(mesh.tiles(),
                 [&](int tile) { visit(tile, mesh.tileStart[tile], mesh.tileStart[tile + 1]); });
  }

  Mesh mesh;
  Diffusivity law;
  int lithologies;
  // The semi-implicit scheme: λ is given, and nothing bounds the erosion.
  bool lagged;
  ThreadPool pool;
  Columns columns;
  DownhillOrder order;

  SurfaceArrays arrays;
  double perYear = 1;  // 1 / Δt
  double weight = 1;   // 1 for backward Euler

  std::vector<double> level;
  std::vector<double> potential;    // Ψ, [cell][lithology]
  std::vector<double> diffusivity;  // k
  std::vector<double> mobile;       // u
};

}  // namespace clinoform
