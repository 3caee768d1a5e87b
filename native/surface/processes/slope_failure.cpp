#include "surface/processes/slope_failure.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace clinoform {
namespace {

// Multiples of the solver's tolerance, which leave slopes up to 0.1% and 1% above the critical one.
constexpr double kFirstThreshold = 20;
constexpr double kLastThreshold = 250;

double total(std::span<const double> amounts) {
  return std::accumulate(amounts.begin(), amounts.end(), 0.0);
}

void removeRepeats(std::vector<int>& cells) {
  std::ranges::sort(cells);
  cells.erase(std::unique(cells.begin(), cells.end()), cells.end());
}

}  // namespace

SlopeFailure::SlopeFailure(Transport& transport, std::vector<Weakness> lithologies)
    : transport_(transport),
      solver_(transport, std::move(lithologies)),
      load_(static_cast<size_t>(transport.mesh.cells()) * transport.lithologies),
      exported_(transport.lithologies) {}

std::vector<double> SlopeFailure::takeExported() {
  for (double& metres : exported_) metres *= transport_.mesh.area[0];
  return std::exchange(exported_, std::vector<double>(exported_.size()));
}

std::span<double> SlopeFailure::load(int cell) {
  const size_t count = transport_.lithologies;
  return {&load_[cell * count], count};
}

bool SlopeFailure::isAbove(int cell, int other) const {
  return std::pair(solver_.settled(cell), cell) > std::pair(solver_.settled(other), other);
}

double SlopeFailure::run(std::span<const Slide> slides, int32_t layer, std::span<double> level,
                         std::span<double> change) {
  const Mesh& mesh = transport_.mesh;
  std::vector<const Slide*> downhill;
  for (const Slide& slide : slides) {
    if (total(slide.flux) > 0) downhill.push_back(&slide);
  }
  std::ranges::sort(downhill, [&](auto* a, auto* b) { return isAbove(a->cell, b->cell); });

  std::vector<int> reached;
  double largest = 0;
  const auto move = [&](int cell, double gain) {
    level[cell] += gain;
    change[cell] += gain;
    largest = std::max(largest, std::abs(gain));
  };
  for (const Slide* slide : downhill) {
    const int cell = slide->cell;
    const int* neighbour = &mesh.neighbour[Mesh::edge(cell, 0)];
    std::array<double, kSlots> flux{};
    for (int slot = 0; slot < kSlots; ++slot) {
      if (isAbove(cell, neighbour[slot])) flux[slot] = slide->flux[slot];
    }
    const std::span<double> own = load(cell);
    const double wanted = total(flux);
    const double cut = std::min(wanted - total(own), slide->cut);
    if (cut > 0) {
      transport_.columns.erode(cell, cut, layer, own.data());
      move(cell, -cut);
    }
    const double held = total(own);
    reached.push_back(cell);
    if (!(wanted > 0 && held > 0)) continue;

    // What is sent is the load's own mixture, so no lithology can be overdrawn.
    const double leaving = cut > 0 ? 1 : std::min(wanted / held, 1.0);
    for (int slot = 0; slot < kSlots; ++slot) {
      if (flux[slot] == 0) continue;
      const std::span<double> below =
          transport_.isOpen(neighbour[slot]) ? std::span(exported_) : load(neighbour[slot]);
      for (size_t i = 0; i < own.size(); ++i) below[i] += own[i] * leaving * flux[slot] / wanted;
      reached.push_back(neighbour[slot]);
    }
    for (double& amount : own) amount *= 1 - leaving;
  }

  removeRepeats(reached);
  candidates_.clear();
  for (const int cell : reached) {
    const std::span<double> own = load(cell);
    if (const double resting = total(own); resting > 0) {
      transport_.columns.deposit(cell, layer, own.data());
      move(cell, resting);
      std::ranges::fill(own, 0.0);
    }
    candidates_.push_back(cell);
    for (int slot = 0; slot < kSlots; ++slot) {
      candidates_.push_back(mesh.neighbour[Mesh::edge(cell, slot)]);
    }
  }
  removeRepeats(candidates_);
  return largest;
}

void SlopeFailure::listAllCells() {
  candidates_.resize(transport_.mesh.cells());
  std::iota(candidates_.begin(), candidates_.end(), 0);
}

void SlopeFailure::preview(std::span<double> level, std::span<const double> change) {
  listAllCells();
  solver_.solve(candidates_, level, change, kFirstThreshold);
  for (const int cell : candidates_) level[cell] = solver_.settled(cell);
}

void SlopeFailure::relax(int32_t layer, std::span<double> level, std::span<double> change) {
  listAllCells();
  // A slide changes what lies on top, and the new ground may fail in turn.
  for (double threshold = kFirstThreshold;; threshold = std::min(2 * threshold, kLastThreshold)) {
    const auto slides = solver_.solve(candidates_, level, change, threshold);
    if (!(run(slides, layer, level, change) > solver_.tolerance())) return;
  }
}

}  // namespace clinoform
