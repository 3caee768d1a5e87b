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
#include "mesh/mesh.h"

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
  // The levels leave out absent sites, which are often the most.
  CsrMatrix matrix_;        // with the entries of a row in no order
  std::vector<int> rowOf_;  // by cell; negative if it has none
  std::vector<int> siteOfRow_;
  std::vector<double> built_;  // the diagonal when the levels were built
  bool hasLevels_ = false;
  std::vector<int> changed_;  // the rows whose diagonal is far from that
  std::vector<double> residual_;
  std::vector<double> correction_;
  RugeStuben multigrid_;
};

}  // namespace clinoform
