// Newton's system for the thickness alone, with the concentrations and the limiter eliminated.
// Krylov vectors then hold one number a cell for any count of lithologies, and limited ground is
// always solved exactly.
//
// With water, the vectors gain δη, and the preconditioner goes by blocks: the water surface, then
// the thickness, then the concentrations downhill.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "linalg/krylov/gcr.h"
#include "surface/solvers/schur_complement.h"
#include "surface/solvers/single_lithology_matrix.h"
#include "surface/solvers/thickness_preconditioner.h"
#include "surface/solvers/water_block.h"
#include "surface/transport/transport.h"

namespace clinoform {

class ReducedSystem {
 public:
  explicit ReducedSystem(Transport& transport);

  // Writes δΔh to the first entries of the correction, one a cell, and then any δη.
  GcrReport solve(const GcrParameters& parameters);
  // So that a step's bits depend on that step alone.
  void forget() {
    hasBeenSlow_ = false;
    preconditioner_.forget();
  }

 private:
  void assemble();
  void search(std::span<const double> residual, std::span<double> direction,
              std::span<double> product);
  GcrReport solveForLeastError(std::span<double> correction, const GcrParameters& parameters);

  Transport& transport_;
  ThicknessPreconditioner preconditioner_;
  // Each is made when it is first needed.
  std::unique_ptr<SchurComplement> schurComplement_;
  std::unique_ptr<SingleLithologyMatrix> singleLithology_;
  bool isSingleLithology_ = false;
  bool hasBeenSlow_ = false;
  std::unique_ptr<WaterBlock> water_;
  Gcr gcr_;
  std::vector<double> residual_;
  std::vector<double> error_;
};

}  // namespace clinoform
