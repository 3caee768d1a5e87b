// The coarse operator P^T A P, by two row-wise sparse products (Gustavson 1978).
#pragma once

#include <vector>

#include "linalg/amg_operator.h"
#include "linalg/csr_matrix.h"

namespace clinoform {

class GalerkinProduct {
 public:
  void build(const AmgOperator& a, const CsrMatrix& p, int coarseRows, AmgOperator& coarse);

 private:
  CsrMatrix ap_;
  CsrMatrix restriction_;
  std::vector<double> sums_;
  std::vector<int> lastRow_;
};

}  // namespace clinoform
