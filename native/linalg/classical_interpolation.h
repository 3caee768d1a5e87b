// Classical interpolation (Ruge & Stüben 1987) of an F point i from its strong C neighbours C_i:
//
//   w_ik = -(a_ik + sum over strong F neighbours j of a_ij a_jk / sum over m in C_i of a_jm)
//          / (a_ii + sum of the weak couplings)
//
// Only couplings of j that oppose its diagonal in sign count (Henson & Yang 2002).
#pragma once

#include <span>
#include <vector>

#include "linalg/amg_operator.h"
#include "linalg/csr_matrix.h"

namespace clinoform {

class ClassicalInterpolation {
 public:
  // The rows of `p` are not sorted, and its weights are exact in single precision.
  void build(const AmgOperator& a, std::span<const int> coarseIndex, CsrMatrix& p);

 private:
  bool distribute(const AmgOperator& a, int j, double coupling, int rowStart, CsrMatrix& p) const;

  std::vector<int> entryOfPoint_;
};

}  // namespace clinoform
