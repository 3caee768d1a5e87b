// Ground steeper than its critical slope slides until it stands at it. Deposits slide freely; the
// substrate only as far as the erosion limit lets it.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "surface/processes/slide_solver.h"
#include "surface/transport/transport.h"

namespace clinoform {

class SlopeFailure {
 public:
  SlopeFailure(Transport& transport, std::vector<Weakness> lithologies);

  // Moves sediment between the columns, into the beds of `layer`. `level` is the ground above sea
  // level after the step's transport, and `change` what the step has added so far; both are
  // updated.
  void relax(int32_t layer, std::span<double> level, std::span<double> change);
  // The m³ of each lithology that have slid into open outlets since the last call.
  std::vector<double> takeExported();
  // Lowers and raises `level` about as `relax` would, by the materials on top before the step.
  void preview(std::span<double> level, std::span<const double> change);

 private:
  // Returns the largest change of a cell, and lists in `candidates_` the cells to look at again.
  double run(std::span<const Slide> slides, int32_t layer, std::span<double> level,
             std::span<double> change);
  void listAllCells();
  [[nodiscard]] bool isAbove(int cell, int other) const;
  [[nodiscard]] std::span<double> load(int cell);

  Transport& transport_;
  SlideSolver solver_;
  std::vector<int> candidates_;
  std::vector<double> load_;      // [cell][lithology]: m that have arrived and not yet come to rest
  std::vector<double> exported_;  // by lithology, in m over one cell
};

}  // namespace clinoform
