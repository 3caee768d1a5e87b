// Newton's system for the water surface alone, over ground that stays where it is.
#pragma once

#include <span>
#include <vector>

#include "linalg/csr_matrix.h"
#include "linalg/gmres.h"
#include "linalg/ruge_stuben.h"
#include "linalg/sparse_lu.h"
#include "surface/stencil_pattern.h"
#include "surface/water.h"

namespace clinoform {

class WaterSystem {
 public:
  explicit WaterSystem(Water& water);

  // Writes δη to `update`.
  GmresReport solve(double tolerance, std::span<double> update);

 private:
  void assemble();

  Water& water_;
  StencilPattern pattern_;
  CsrMatrix matrix_;
  std::vector<double> rightHandSide_;
  RugeStuben multigrid_;
  SparseLu lu_;
  Gmres gmres_;
};

}  // namespace clinoform
