// Follows a Newton correction while Newton converges. One downhill pass finds the concentrations
// and the limiter, and moves a stiff cell only to its erosion floor. The imbalance that is left
// lies mostly in a few cells along fronts, so only those are solved, with the cells that they
// disturb, pass after pass. That takes the place of Newton iterations over the whole map.
#pragma once

#include <atomic>
#include <cstdint>
#include <vector>

#include "surface/imbalance.h"
#include "surface/transport/transport.h"

namespace clinoform {

class LocalRelaxation {
 public:
  explicit LocalRelaxation(Transport& transport);

  // Takes in the unknowns, and leaves alone any imbalance under `negligible` metres. What it
  // returns is an estimate, by the sum of each cell's lithologies, and may be somewhat too small.
  Imbalance relax(double negligible);

 private:
  template <class Shape>
  void mixRun(const DownhillOrder::Run& run, double negligible);
  // Returns the number of cells solved.
  template <class Shape>
  int solveRun(const DownhillOrder::Run& run, double threshold, bool mayMove);
  template <class Shape>
  void takeTurn(const DownhillOrder::Run& tile, double threshold, bool mayMove);
  void solvePending(double threshold);
  void markOutliers(double threshold);
  void mark(int cell);
  Imbalance estimate();

  Transport& transport_;
  std::vector<float> surplus_;  // m
  // Tiles that run at the same time may mark one cell, but only in a tile that is not running. So
  // the result does not depend on the threads.
  std::vector<std::atomic<uint8_t>> pending_;
  std::vector<std::atomic<int>> lastMarked_;  // by tile: the turn that last marked a cell of it
  std::vector<Imbalance> byTile_;
  int turn_ = 0;
  std::atomic<int> solved_ = 0;  // cells, in this relaxation
};

}  // namespace clinoform
