#include "surface/processes/processes.h"

#include <algorithm>
#include <numeric>
#include <stdexcept>
#include <utility>

namespace clinoform {

Processes::Processes(Transport& transport, ProcessSetup setup)
    : transport_(transport), setup_(std::move(setup)) {
  const size_t count = transport.lithologies;
  bool fits = setup_.grains.size() == count;
  for (size_t side = 0; side < 2; ++side) {
    fits = fits && (!setup_.erodibility || (*setup_.erodibility)[side].lithologies.size() == count);
    fits = fits && (!setup_.weakness || (*setup_.weakness)[side].size() == count);
  }
  if (!fits) throw std::invalid_argument("every list by lithology must have the same length");
  if (setup_.compacts)
    compaction.emplace(transport.mesh.cells(), setup_.grains, setup_.waterDensity);
  if (setup_.weakness) {
    const auto& [land, sea] = *setup_.weakness;
    std::vector<Weakness> weakness(count);
    for (size_t i = 0; i < count; ++i) weakness[i] = {land[i], sea[i]};
    failure.emplace(transport, std::move(weakness));
  }
  setup_.weighs = setup_.weighs || compaction || failure;
  if (setup_.weighs) transport.columns.trackGains();
}

void Processes::weather() {
  if (!setup_.erodibility) throw std::logic_error("the model has no weathering");
  clinoform::weather(transport_, *setup_.erodibility, compaction ? &*compaction : nullptr);
}

double Processes::compact(int cell, int32_t layer, std::span<double> gained, double& thickness) {
  if (!compaction) {
    const double gain = std::accumulate(gained.begin(), gained.end(), 0.0);
    thickness += gain;
    return gain;
  }
  const double before = compaction->thickness(cell);
  thickness = before;
  if (std::ranges::all_of(gained, [](double amount) { return amount == 0; })) return 0;

  const double* fresh = nullptr;
  bool older = false;
  transport_.columns.descend(cell, [&](int32_t own, const double* solids, double /*whole*/) {
    if (own == layer) fresh = solids;
    older = own >= 0 && own != layer;
    return own == layer;
  });
  // What the older beds have lost is the fresh bed less the gain.
  for (size_t i = 0; i < gained.size(); ++i) {
    gained[i] = positive((fresh != nullptr ? fresh[i] : 0) - gained[i]);
  }
  older ? compaction->erode(cell, gained) : compaction->clear(cell);
  if (fresh != nullptr) compaction->deposit(cell, {fresh, gained.size()});
  thickness = compaction->settle(cell);
  return thickness - before;
}

double Processes::massOf(std::span<const double> loose, double thickening) const {
  double mass = thickening * setup_.waterDensity;
  for (size_t i = 0; i < loose.size(); ++i) {
    mass += loose[i] * transport_.solidShare[i] * (setup_.grains[i].density - setup_.waterDensity);
  }
  return mass;
}

double Processes::previewErosion(int cell, double depth, std::span<double> gained) const {
  const double shrinkage = compaction ? compaction->shrinkageAtTop(cell) : 1;
  double fall = 0;
  std::ranges::fill(gained, 0.0);
  const auto take = [&](int32_t layer, const double* solids, double whole) {
    const double taken = std::min(depth, whole);
    for (size_t i = 0; i < gained.size(); ++i) gained[i] -= solids[i] * (taken / whole);
    fall += layer < 0 ? taken : taken * shrinkage;
    depth -= taken;
    return depth > 0;
  };
  if (transport_.columns.descend(cell, take)) {
    const double* basement = transport_.columns.basement();
    for (size_t i = 0; i < gained.size(); ++i) gained[i] -= basement[i] * depth;
    fall += depth;
  }
  return fall;
}

void Processes::previewGains(std::span<const double> changes, std::span<double> thickening,
                             std::span<double> mass) {
  const size_t count = setup_.grains.size();
  transport_.forEachTile([&](int /*tile*/, int begin, int end) {
    std::vector<double> gained(count);
    for (int cell = begin; cell < end; ++cell) {
      const double change = changes[cell];
      if (change < 0) {
        thickening[cell] = -previewErosion(cell, -change, gained);
      } else {
        for (size_t i = 0; i < count; ++i)
          gained[i] = change * transport_.arrays.fraction[cell * count + i];
        thickening[cell] =
            compaction && change > kFilm ? compaction->previewDeposit(cell, gained) : change;
      }
      mass[cell] = massOf(gained, thickening[cell]);
    }
  });
}

void Processes::weigh(int32_t layer, const Gains& gains) {
  if (!setup_.weighs) throw std::logic_error("the columns' gains are not tracked");
  const size_t count = setup_.grains.size();
  transport_.forEachTile([&](int /*tile*/, int begin, int end) {
    std::vector<double> whole(count);
    for (int cell = begin; cell < end; ++cell) {
      if (compaction && cell + 1 < end) compaction->prefetch(cell + 1);
      const std::span<double> gained = transport_.columns.gains(cell);
      double solids = 0;
      double thickening = 0;
      for (size_t i = 0; i < count; ++i) {
        thickening += gained[count + i];
        whole[i] = gained[i] + gained[count + i];
        solids += whole[i] * transport_.solidShare[i];
      }
      thickening += compact(cell, layer, gained.first(count), gains.thickness[cell]);
      gains.solids[cell] = solids;
      gains.thickening[cell] = thickening;
      gains.mass[cell] = massOf(whole, thickening);
      std::ranges::fill(gained, 0.0);
    }
  });
}

void Processes::mergeThinBeds() {
  if (setup_.maxLayers == 0) return;
  transport_.forEachTile([&](int /*tile*/, int begin, int end) {
    for (int cell = begin; cell < end; ++cell)
      transport_.columns.mergeThinBeds(cell, setup_.maxLayers);
  });
}

}  // namespace clinoform
