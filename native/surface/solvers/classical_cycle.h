// A cycle of classical algebraic multigrid on a lattice multigrid's own matrix and vectors. It
// follows channels one cell wide, which fixed aggregates smear.
//
// Its levels cost ten cycles to set up, so they are kept while few rows change much. Those rows
// are then relaxed with the present matrix after each cycle.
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
  ClassicalCycle(const Mesh& mesh, const std::vector<int>& site, LatticeMultigrid& lattice);

  void setup();
  // The next set-up starts afresh.
  void forget() { hasLevels_ = false; }
  void cycle();

 private:
  [[nodiscard]] double diagonalOf(int cell) const;
  void findChangedRows();
  void buildLevels();
  void relaxChangedRows();

  const Mesh& mesh_;
  const std::vector<int>& site_;
  LatticeMultigrid& lattice_;
  StencilPattern pattern_;
  CsrMatrix matrix_;
  std::vector<double> built_;  // the diagonal when the levels were built
  bool hasLevels_ = false;
  std::vector<int> changed_;  // the rows whose diagonal is far from that
  std::vector<double> residual_;
  std::vector<double> correction_;
  RugeStuben multigrid_;
};

}  // namespace clinoform
