// Newton's system in the variables of Gervais & Masson (2008), section 4.1, with its singular rows
// repaired as in section 4.1.2. Rows are in metres of sediment over the step.
#pragma once

#include <vector>

#include "linalg/block_matrix.h"
#include "surface/block_solver.h"
#include "surface/transport.h"

namespace clinoform {

class BlockSystem {
 public:
  BlockSystem(Transport& transport, int eliminated, const BlockSolverParameters& parameters);

  void assemble();
  // Writes [cell][y, then the concentrations that were not eliminated] to the update array.
  BlockSolverReport solve(double tolerance);

  [[nodiscard]] const BlockMatrix& jacobian() const { return jacobian_; }
  BlockSolver& solver() { return solver_; }

 private:
  template <int Count>
  void assembleCells(int begin, int end);

  Transport& transport_;
  std::vector<int> lithologyOf_;  // by equation
  BlockMatrix jacobian_;
  std::vector<int> entry_;  // [cell][slot]
  std::vector<double> rightHandSide_;
  std::vector<double> diffusivity_;
  std::vector<uint8_t> released_;
  std::vector<int> downhill_;
  BlockSolver solver_;
};

}  // namespace clinoform
