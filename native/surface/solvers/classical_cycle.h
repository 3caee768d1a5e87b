// A cycle of classical algebraic multigrid on a lattice multigrid's own matrix and vectors. It
// costs ten times more to set up, but follows channels one cell wide, which fixed aggregates smear.
#pragma once

#include <vector>

#include "linalg/amg/lattice_multigrid.h"
#include "linalg/amg/ruge_stuben.h"
#include "linalg/matrix/csr_matrix.h"
#include "mesh/stencil_pattern.h"

namespace clinoform {

class ClassicalCycle {
 public:
  // `site` is each cell's index in the lattice.
  ClassicalCycle(const Mesh& mesh, const std::vector<int>& site, LatticeMultigrid& lattice)
      : site_(site),
        lattice_(lattice),
        pattern_(mesh),
        matrix_(pattern_.blankMatrix()),
        residual_(site.size()),
        correction_(site.size()) {}

  void setup() {
    for (int cell = 0; cell < matrix_.rows; ++cell) {
      const LatticeMultigrid::Row& row = lattice_.matrix()[site_[cell]];
      double diagonal = static_cast<double>(row.mass) + row.dirichlet + row.diverted;
      for (int slot = 0; slot < kSlots; ++slot) {
        diagonal += row.coupling[slot];
        matrix_.value[pattern_.entry[Mesh::edge(cell, slot)]] = -row.coupling[slot];
      }
      matrix_.value[pattern_.diagonal[cell]] = diagonal > 0 ? diagonal : 1;
    }
    multigrid_.setUp(matrix_);
  }

  void cycle() {
    for (size_t cell = 0; cell < site_.size(); ++cell)
      residual_[cell] = lattice_.rightHandSide()[site_[cell]];
    multigrid_.apply(residual_, correction_);
    for (size_t cell = 0; cell < site_.size(); ++cell)
      lattice_.solution()[site_[cell]] = correction_[cell];
  }

 private:
  const std::vector<int>& site_;
  LatticeMultigrid& lattice_;
  StencilPattern pattern_;
  CsrMatrix matrix_;
  std::vector<double> residual_;
  std::vector<double> correction_;
  RugeStuben multigrid_;
};

}  // namespace clinoform
