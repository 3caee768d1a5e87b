#include "surface/processes/slide_solver.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <utility>

namespace clinoform {
namespace {

// Slopes are solved to this share of the lowest critical one.
constexpr double kTolerance = 2e-5;
// The best over-relaxation is 2 / (1 + pi / n) on a slope of n cells. A little less is safer.
constexpr double kRelaxationLength = 6;
// Sweeps for each cell of the longest slope. What slides changes the strength of the ground that it
// reaches, and that can cycle, so the materials are fixed first. Slides that are still unsettled in
// the end are run as they are, and the caller solves again from the ground that they leave.
constexpr int kSweepsToFix = 4;
constexpr int kOverRelaxedSweeps = 25;
constexpr int kSweepsToGiveUp = 30;

std::array<double, 2> perSpacingOf(const Mesh& mesh) {
  return {1 / std::sqrt(mesh.area[0] * mesh.aspect), std::sqrt(mesh.aspect / mesh.area[0])};
}

double total(const std::array<double, kSlots>& edges) {
  return (edges[0] + edges[1]) + (edges[2] + edges[3]);
}

}  // namespace

SlideSolver::SlideSolver(const Transport& transport, std::vector<Weakness> lithologies)
    : transport_(transport),
      perSpacing_(perSpacingOf(transport.mesh)),
      strength_(std::move(lithologies), 1 / std::ranges::max(perSpacing_)),
      weakest_(strength_.weakest()),
      tolerance_(kTolerance / (weakest_ * std::ranges::max(perSpacing_))),
      slideIndex_(transport.mesh.cells(), -1),
      unsettled_(transport.mesh.cells()) {}

SlideSolver::Outflow SlideSolver::outflow(const Edges& drop, double slab) const {
  Outflow out;
  Edges& above = out.flux;
  for (int slot = 0; slot < kSlots; ++slot) above[slot] = positive(drop[slot] - slab);
  const double alongX = above[0] + above[1];
  const double alongY = above[2] + above[3];
  const double excess = alongX + alongY - slab;
  if (!(excess > 0)) return out;

  // Each edge takes m times the drop that it is left with, and together they take the slab.
  const double aspect = transport_.mesh.aspect;
  double takenX = slab / (alongX + alongY);
  double takenY = takenX;
  if (aspect != 1) {
    const double half = ((alongX - slab) / aspect + (alongY - slab) * aspect) / 2;
    const double m = (std::sqrt(half * half + excess * slab) - half) / excess;
    takenX = m / (aspect + m);
    takenY = m * aspect / (1 + m * aspect);
  }
  const double x = std::max(above[0], above[1]) * (1 - takenX) * perSpacing_[0];
  const double y = std::max(above[2], above[3]) * (1 - takenY) * perSpacing_[1];
  out.slope = std::sqrt(x * x + y * y);
  for (int slot = 0; slot < kSlots; ++slot) above[slot] *= slot < 2 ? takenX : takenY;
  return out;
}

double SlideSolver::submergedShare(int cell) const {
  const double top = level_[cell];
  if (top <= 0) return 1;
  double foot = top;
  for (int slot = 0; slot < kSlots; ++slot) {
    foot = std::min(foot, level_[transport_.mesh.neighbour[Mesh::edge(cell, slot)]]);
  }
  return foot < 0 ? foot / (foot - top) : 0;
}

void SlideSolver::sampleStrata(Slide& slide, double depth) {
  const double rockDepth = change_[slide.cell] + transport_.arrays.erodible[slide.cell];
  slide.sampledDepth = depth;
  slide.firstStratum = static_cast<uint32_t>(strata_.size());
  slide.ground = strength_.sampleStrata(transport_.columns, slide.cell, rockDepth, depth, strata_);
  slide.endStratum = static_cast<uint32_t>(strata_.size());
}

Slide& SlideSolver::slideOf(int cell) {
  if (slideIndex_[cell] < 0) {
    slideIndex_[cell] = static_cast<int>(slides_.size());
    Slide& slide = slides_.emplace_back();
    slide.cell = slide.crown = cell;
    slide.submerged = submergedShare(cell);
    sampleStrata(slide, strength_.skin() / 4);
  }
  return slides_[slideIndex_[cell]];
}

int SlideSolver::distance(int cell, int other) const {
  const Mesh& mesh = transport_.mesh;
  const auto [row, column] = std::div(mesh.site[cell], mesh.columns);
  const auto [otherRow, otherColumn] = std::div(mesh.site[other], mesh.columns);
  return std::max(std::abs(row - otherRow), std::abs(column - otherColumn));
}

template <class Need>
SlideSolver::Slab SlideSolver::slabOf(const Slide& slide, double inflow,
                                      const Need& neededFor) const {
  const double passing = positive(neededFor(slide.arriving));
  if (passing <= inflow) return {passing, 0};
  double cut = 0;
  for (uint32_t n = slide.firstStratum; n < slide.endStratum; ++n) {
    const Stratum& stratum = strata_[n];
    const double needed = std::min(passing, neededFor(stratum.weakness.at(slide.submerged)));
    cut = std::clamp(needed - inflow, cut, stratum.base);
    if (cut < stratum.base) break;
  }
  return {inflow + cut, cut};
}

// Newton's method within a bracket. One step is enough once the sweeps near their answer.
SlideSolver::Slab SlideSolver::balance(const Slide& slide, double inflow, const Edges& drop) const {
  constexpr int kBisectionsOfADouble = 60;
  const auto slopeAfter = [&](double slab) { return outflow(drop, slab / overRelaxation_).slope; };
  double low = 0;
  double high = std::ranges::max(drop) * overRelaxation_;
  if (!(high > 0)) return {};
  Slab next{total(slide.flux), slide.cut};
  for (int iteration = 0; iteration < kBisectionsOfADouble; ++iteration) {
    const double slab = next.whole >= low && next.whole < high ? next.whole : (low + high) / 2;
    const double slope = slopeAfter(slab);
    if (slope == 0) {
      high = next.whole = slab;
      continue;
    }
    const double slopeDecline = (slope - slopeAfter(slab + tolerance_)) / tolerance_;
    next = slabOf(slide, inflow, [&](double weakness) {
      return weakness * slopeDecline > 0 ? slab + (slope - 1 / weakness) / slopeDecline : 0;
    });
    if (!(std::abs(next.whole - slab) * slopeDecline > slope / 10)) break;
    (next.whole > slab ? low : high) = slab;
  }
  return next;
}

bool SlideSolver::update(int cell, double least) {
  const int* neighbour = &transport_.mesh.neighbour[Mesh::edge(cell, 0)];
  Edges drop{};
  for (int slot = 0; slot < kSlots; ++slot) drop[slot] = level_[cell] - level_[neighbour[slot]];
  const bool fresh = slideIndex_[cell] < 0;
  if (fresh && !(outflow(drop, 0).slope * weakest_ > 1)) return false;

  Slide& slide = slideOf(cell);
  double inflow = 0;
  Weakness carried;
  const Slide* feeder = nullptr;
  double mostFed = 0;
  for (int slot = 0; slot < kSlots; ++slot) {
    if (neighbour[slot] == cell) continue;
    // The cell takes back its fluxes. To over-relax is to act as if they moved the ground less.
    // `outflow` raises every neighbour by its flux. An open one does not rise, but is lowered here
    // all the same, so that the two cancel once the flux has settled.
    drop[slot] += (total(slide.flux) + slide.flux[slot]) / overRelaxation_;
    if (slideIndex_[neighbour[slot]] < 0 || transport_.isOpen(cell)) continue;
    const Slide& other = slides_[slideIndex_[neighbour[slot]]];
    const double fed = other.flux[slot ^ 1];
    inflow += fed;
    carried.add(other.leaving, fed);
    if (fed > mostFed) feeder = &other;
    mostFed = std::max(mostFed, fed);
  }
  if (fresh || !materialsFixed_) {
    slide.submerged = submergedShare(cell);
    // The skin is what has come to rest, over the old ground.
    const double own = inflow > 0 ? carried.at(slide.submerged) / inflow : 0;
    const double cover = std::clamp((inflow - total(slide.flux)) / strength_.skin(), 0.0, 1.0);
    slide.arriving = std::lerp(slide.ground.at(slide.submerged), own, cover);
  }

  Slab slab = balance(slide, inflow, drop);
  while (slab.cut == slide.sampledDepth) {
    sampleStrata(slide, 8 * slide.sampledDepth);
    slab = balance(slide, inflow, drop);
  }
  Edges flux = outflow(drop, slab.whole / overRelaxation_).flux;
  double largest = 0;
  for (int slot = 0; slot < kSlots; ++slot) {
    flux[slot] *= overRelaxation_;
    largest = std::max(largest, std::abs(flux[slot] - slide.flux[slot]));
  }
  if (!(largest > least)) return false;

  level_[cell] += total(slide.flux) - total(flux);
  for (int slot = 0; slot < kSlots; ++slot) {
    if (!transport_.isOpen(neighbour[slot]))
      level_[neighbour[slot]] += flux[slot] - slide.flux[slot];
  }
  slide.flux = flux;
  slide.cut = slab.cut;
  carried.add(slide.ground, slab.cut);
  slide.leaving = {};
  if (inflow + slab.cut > 0) slide.leaving.add(carried, 1 / (inflow + slab.cut));
  slide.crown = feeder != nullptr && slab.whole != inflow ? feeder->crown : cell;
  longest_ = std::max(longest_, distance(cell, slide.crown));
  return true;
}

std::span<Slide> SlideSolver::solve(std::span<const int> candidates, std::span<const double> level,
                                    std::span<const double> change, double threshold) {
  const Mesh& mesh = transport_.mesh;
  for (const Slide& slide : slides_) slideIndex_[slide.cell] = -1;
  slides_.clear();
  strata_.clear();
  level_.assign(level.begin(), level.end());
  change_ = change;
  overRelaxation_ = 1;
  materialsFixed_ = false;
  longest_ = 0;

  int first = mesh.cells();
  int last = -1;
  const auto disturb = [&](int cell) {
    unsettled_[cell] = 1;
    first = std::min(first, cell);
    last = std::max(last, cell);
  };
  // A slide moves its neighbours, and so the slopes of theirs.
  const auto spread = [&](int cell) {
    for (int slot = 0; slot < kSlots; ++slot) {
      const int beside = mesh.neighbour[Mesh::edge(cell, slot)];
      disturb(beside);
      for (int next = 0; next < kSlots; ++next) disturb(mesh.neighbour[Mesh::edge(beside, next)]);
    }
  };
  for (const int cell : candidates) {
    if (update(cell, threshold * tolerance_)) spread(cell);
  }

  for (int sweep = 1; last >= 0; ++sweep) {
    const int length = longest_ + 2;
    const bool plain = sweep > kOverRelaxedSweeps * length;
    materialsFixed_ = sweep > kSweepsToFix * length;
    overRelaxation_ = plain ? 1 : std::max(1.0, 2 / (1 + kRelaxationLength / length));
    const bool givenUp = sweep > kSweepsToGiveUp * length;
    const int begin = std::exchange(first, mesh.cells());
    const int end = std::exchange(last, -1);
    for (int cell = begin; cell <= std::max(end, last); ++cell) {
      if (std::exchange(unsettled_[cell], 0) != 0 && !givenUp && update(cell, tolerance_))
        spread(cell);
    }
  }
  return slides_;
}

}  // namespace clinoform
