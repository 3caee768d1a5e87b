// What acts on the columns around a step of transport. Each part is absent unless the model names
// it.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "surface/columns/compaction.h"
#include "surface/processes/slope_failure.h"
#include "surface/processes/weathering.h"
#include "surface/transport/transport.h"

namespace clinoform {

struct ProcessSetup {
  std::vector<LooseGrains> grains;
  double waterDensity = 0;
  bool compacts = false;
  bool weighs = false;  // whether `weigh` will be called
  int maxLayers = 0;    // 0 for no cap
  std::optional<std::array<Erodibility, 2>> erodibility;
  std::optional<std::array<std::vector<double>, 2>> weakness;
};

// What each column gained in a step.
struct Gains {
  std::span<double> solids;      // m
  std::span<double> thickening;  // m, with the pores
  std::span<double> mass;        // kg/m², with the pore water
  std::span<double> thickness;   // of all deposits; without compaction, the gain is added to it
};

class Processes {
 public:
  Processes(Transport& transport, ProcessSetup setup);

  void weather();
  // Compacts the columns, and reports their gains in the step that laid `layer`.
  void weigh(int32_t layer, const Gains& gains);
  // Estimates the `thickening` and `mass` that `weigh` would report if the step were committed.
  void previewGains(std::span<const double> changes, std::span<double> thickening,
                    std::span<double> mass);
  // Ends every step.
  void mergeThinBeds();

  std::optional<DrainedCompaction> compaction;
  std::optional<SlopeFailure> failure;

 private:
  // Returns how much thicker the deposits have become.
  double compact(int cell, int32_t layer, std::span<double> gained, double& thickness);
  // Writes the (negative) gain of each lithology, and returns the fall of the ground.
  double previewErosion(int cell, double depth, std::span<double> gained) const;
  // kg/m², with the pore water.
  [[nodiscard]] double massOf(std::span<const double> loose, double thickening) const;

  Transport& transport_;
  ProcessSetup setup_;
};

}  // namespace clinoform
