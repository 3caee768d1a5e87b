// One implicit step of multi-lithology transport. Gervais & Masson (2008), equations (6) to (10),
// with the fluxes of Peton et al. (2020).
//
// With Δh the change of thickness, c the surface concentrations, λ the limiter and u = λ c, each
// lithology i in each cell satisfies, in m³/yr,
//
//   area Δh_i / Δt + Σ edges F_i + outlet_i = supply_i + production_i,
//   min(1 - λ, Δh + erodible) = 0
//
// where Δh_i is c_i Δh in deposition and what the column holds in erosion. The fluxes F_i are
// those of flux.h.
//
// Volumes are those of loose sediment, at each lithology's surface porosity. They are the solids
// times a constant, so conserving them conserves the solids.
#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "core/prefetch.h"
#include "core/thread_pool.h"
#include "mesh/downhill_order.h"
#include "mesh/dual_slopes.h"
#include "mesh/mesh.h"
#include "surface/columns/columns.h"
#include "surface/lanes.h"
#include "surface/transport/diffusivity.h"
#include "surface/transport/flux.h"
#include "surface/transport/movement.h"
#include "surface/transport/production.h"
#include "surface/transport/stream_power.h"
#include "surface/water/water.h"

namespace clinoform {

// Arrays that the caller owns, and may change between calls.
struct SurfaceArrays {
  // Fluxes are evaluated at origin + weight × change, in metres above sea level.
  std::span<double> origin;
  std::span<double> erodible;  // the most that the step may remove, m; may be infinite
  std::span<double> supply;    // [cell][lithology], m³/yr
  std::span<double> outlet;    // capacity, m³/yr of solids; infinite where it is open
  Production production;

  std::span<double> change;    // Δh, m
  std::span<double> limiter;   // λ
  std::span<double> fraction;  // [cell][lithology]
  std::span<uint8_t> limited;  // 1 where λ, not Δh, is the unknown

  std::span<double> correction;  // Newton's
};

struct TransportSetup {
  Mesh mesh;
  Diffusivity gravity;
  std::vector<double> basement;
  std::vector<double> solidShare;  // 1 - the surface porosity
  bool semiImplicit = false;       // λ is given, and nothing bounds the erosion
  double slopeExponent = 2;
  int threads = 1;
  std::optional<Diffusivity> waterDriven;  // the water diffusivities
  WaterParameters water;                   // used if there are any
  StreamPowerParameters streamPower;
};

// A film of the exposed bed, this many metres thick, is mixed into what crosses each cell. It gives
// a cell that nothing crosses a definite composition, and is far too thin to weigh in any balance.
constexpr double kFilm = 1e-30;

// The parts of a cell's record, each one number a lithology: u, Ψ, its derivative k, Φ and its
// derivative. The last two exist only with water.
enum Field : uint8_t { kMobile, kPotential, kDiffusivity, kWaterPotential, kWaterDiffusivity };

struct Transport {
  explicit Transport(TransportSetup setup);

  // Takes the edge factors from the ground and the water surface at the start of a step.
  void setSlopes(std::span<const double> elevation, std::span<const double> head);
  // Takes those of any power law, and of gravity if asked, from what `dualSlopes()` holds.
  void setGroundFactors(bool withGravity);
  DualSlopes& dualSlopes();
  void beginStep(double duration, double halfWidth, double stageWeight);
  // Derives the levels and records from the arrays.
  void refresh();
  // The same, but cells that are as the last relaxation left them are not marked as moved.
  void refreshMoved();
  void sort() {
    order.sort(level);
    isSorted = true;
  }

  // The size in metres of the terms in a cell's Ψ / k, which sets its round-off.
  [[nodiscard]] double roundOffScale(int cell) const {
    return std::abs(arrays.origin[cell]) + std::abs(arrays.change[cell]) + potentialMargin;
  }
  // See open_outlet.h.
  [[nodiscard]] bool isOpen(int cell) const { return std::isinf(arrays.outlet[cell]); }
  // Whether water and sediment are solved for together.
  [[nodiscard]] bool coupled() const { return water && water->parameters.coupled; }
  [[nodiscard]] bool hasMixedLaws() const { return streamPower && !streamPower->isUniform(); }
  [[nodiscard]] int unknownsPerCell() const { return lithologies + (coupled() ? 1 : 0); }
  [[nodiscard]] size_t unknowns() const {
    return static_cast<size_t>(mesh.cells()) * unknownsPerCell();
  }

  template <class Shape>
  [[nodiscard]] CLINOFORM_INLINE size_t count() const {
    return Shape::kPacks == kAnyCount ? lithologies : Shape::kPacks * Shape::kWidth;
  }
  template <class Shape>
  [[nodiscard]] CLINOFORM_INLINE size_t place(int cell, Field field) const {
    return (static_cast<size_t>(cell) * (Shape::kWet ? 5 : 3) + field) * count<Shape>();
  }
  template <class Shape>
  [[nodiscard]] CLINOFORM_INLINE auto read(int cell, Field field, int pack) const {
    return Shape::load(&records[place<Shape>(cell, field)], pack);
  }
  template <class Shape>
  CLINOFORM_INLINE void write(int cell, Field field, int pack, typename Shape::Pack value) {
    store(&records[place<Shape>(cell, field)], pack, value);
  }

  template <class Shape>
  [[nodiscard]] CLINOFORM_INLINE EdgeEnd<typename Shape::Pack> edgeEnd(int cell, int pack) const {
    EdgeEnd<typename Shape::Pack> end{read<Shape>(cell, kPotential, pack),
                                      read<Shape>(cell, kDiffusivity, pack)};
    if constexpr (Shape::kWet) {
      end.waterPotential = read<Shape>(cell, kWaterPotential, pack);
      end.waterDiffusivity = read<Shape>(cell, kWaterDiffusivity, pack);
    }
    return end;
  }
  template <class Shape>
  [[nodiscard]] CLINOFORM_INLINE auto edgeFactors(size_t edge, int higherCell, int pack) const {
    if constexpr (Shape::kMixedLaws) {
      const auto factor = [&](int place) {
        return streamPower->slopeFactor(place)[edge] *
               streamPower->dischargeFactor(place)[higherCell];
      };
      return MixedEdgeFactors{gravityFactor[edge], factor(2 * pack), factor(2 * pack + 1)};
    } else if constexpr (Shape::kWet) {
      return EdgeFactors<double>{gravityFactor[edge], waterFactor[edge],
                                 dischargeFactor[higherCell]};
    } else {
      return EdgeFactors<double>{gravityFactor[edge]};
    }
  }

  // Fetches what a cell's balance reads.
  template <class Shape>
  CLINOFORM_INLINE void prefetchCell(int cell) const {
    // A line of the cache holds eight numbers.
    for (size_t at = place<Shape>(cell, kMobile); at < place<Shape>(cell + 1, kMobile); at += 8)
      prefetch(&records[at]);
    prefetch(&mesh.neighbour[Mesh::edge(cell, 0)]);
    prefetch(&gravityFactor[Mesh::edge(cell, 0)]);
    prefetch(&mesh.area[cell]);
    prefetch(&level[cell]);
    prefetch(&arrays.change[cell]);
    prefetch(&arrays.outlet[cell]);
    prefetch(&arrays.supply[cell * count<Shape>()]);
    prefetch(&arrays.fraction[cell * count<Shape>()]);
    prefetch(columns.exposed(cell));
    if constexpr (Shape::kWet) prefetch(&dischargeFactor[cell]);
  }

  template <class Kernel>
  void withLayout(const Kernel& kernel) const {
    if (hasMixedLaws()) return kernel(Layout<double, kAnyCount, true, true>{});
    water ? clinoform::withLayout<true>(lithologies, kernel)
          : clinoform::withLayout<false>(lithologies, kernel);
  }
  // For passes too rare to be worth compiling for each count.
  template <class Kernel>
  void withAnyLayout(const Kernel& kernel) const {
    if (hasMixedLaws()) return kernel(Layout<double, kAnyCount, true, true>{});
    water ? kernel(Layout<double, kAnyCount, true>{}) : kernel(Layout<double, kAnyCount, false>{});
  }
  template <class Visit>
  void forEachTile(const Visit& visit) {
    clinoform::forEachTile(mesh, pool, visit);
  }

  Mesh mesh;
  Diffusivity gravity;
  // An outlet takes the lithologies in proportion to these: the gravity diffusivities, with at
  // least a narrow ramp, or a cell on a sharp shoreline could have no balance.
  Diffusivity outletDiffusivity;
  std::optional<Diffusivity> waterDriven;
  int lithologies;
  bool semiImplicit;
  double slopeExponent;
  std::vector<double> solidShare;
  ThreadPool pool;
  Columns columns;
  DownhillOrder order;
  bool isSorted = false;  // whether `sort` has been called since the last refresh
  Movement movement;
  std::unique_ptr<Water> water;
  std::unique_ptr<StreamPower> streamPower;  // null for the linear law

  SurfaceArrays arrays;
  double perDuration = 1;      // 1 / Δt
  double weight = 1;           // 1 for backward Euler
  double potentialMargin = 0;  // see Diffusivity::potentialMargin

  // The factors of flux.h.
  const double* gravityFactor;              // [cell][slot]
  const double* waterFactor;                // [cell][slot]
  const double* dischargeFactor = nullptr;  // by cell
  std::vector<double> level;
  std::vector<double> records;
  // By cell, Δt over a step of pseudo-time: storage that only the derivatives have.
  // Empty outside such a step.
  std::span<const double> inertia;

 private:
  std::unique_ptr<DualSlopes> dualSlopes_;
  std::vector<double> gravityFactor_;
  std::vector<double> waterFactor_;
  std::vector<double> dischargeFactor_;
};

}  // namespace clinoform
