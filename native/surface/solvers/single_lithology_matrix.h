// The reduced system's matrix with one lithology, no coupled water and no limited cell. δu is then
// 0, and the matrix is a plain five-point one.
#pragma once

#include <span>
#include <vector>

#include "surface/solvers/thickness_preconditioner.h"
#include "surface/transport/transport.h"

namespace clinoform {

class SingleLithologyMatrix {
 public:
  explicit SingleLithologyMatrix(Transport& transport)
      : transport_(transport), rows_(transport.mesh.cells() * kStencilSize) {}

  [[nodiscard]] static bool applies(const Transport& transport);
  // Sets the preconditioner's rows too. Rows are in metres over the step.
  void assemble(ThicknessPreconditioner& preconditioner, std::span<double> rightHandSide);
  void multiply(const double* x, double* product) const;

 private:
  template <class Shape>
  void assembleCells(int begin, int end, ThicknessPreconditioner& preconditioner,
                     double* rightHandSide);

  Transport& transport_;
  std::vector<double> rows_;  // [cell][each slot, then itself]
};

}  // namespace clinoform
