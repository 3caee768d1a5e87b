// Newton's system for the thickness alone: the Schur complement of the concentrations and limiter.
//
// Given a correction δΔh, each lithology's balance yields δu in one downhill pass, because u only
// travels downhill. What remains is one equation in each free cell, Σ δu_i = 0. Krylov vectors then
// hold one number a cell for any count of lithologies, and limited ground is always solved exactly.
//
// The preconditioner leaves out the δu that comes from upstream. In the variable k δΔh, what is left
// is close to a plain Laplacian, even across the shoreline, and a multigrid cycle inverts it.
#pragma once

#include <span>
#include <vector>

#include "linalg/gcr.h"
#include "linalg/lattice_multigrid.h"
#include "surface/cell_balance.h"
#include "surface/transport.h"

namespace clinoform {

class ReducedSystem {
 public:
  explicit ReducedSystem(Transport& transport);

  // Writes δΔh to the first entries of the update array, one a cell.
  GcrReport solve(const GcrParameters& parameters);

 private:
  template <int Count>
  void assembleRun(const DownhillOrder::Run& run);
  template <int Count>
  void approximate(int cell, const CellBalance<Count>& balance, const Lanes<Count>& weight);
  template <int Count>
  void multiplyRun(const DownhillOrder::Run& run, const double* x, double* product);
  void search(std::span<const double> residual, std::span<double> direction,
              std::span<double> product);

  Transport& transport_;
  LatticeMultigrid multigrid_;
  Gcr gcr_;
  std::vector<int> site_;
  // By place in the downhill order, so that a product reads them as a stream.
  std::vector<double> coefficients_;
  std::vector<int> stencil_;
  std::vector<double> shift_;        // δu, [cell][lithology]
  std::vector<double> outletTerms_;  // [cell][two vectors][lithology], if there are outlets
  std::vector<double> rowScale_;     // from metres of imbalance to the multigrid's equation
  std::vector<double> columnScale_;  // from the multigrid's unknown to δΔh
  std::vector<double> residual_;
};

}  // namespace clinoform
