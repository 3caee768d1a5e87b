// Incomplete LU factorisation without fill (Meijerink & van der Vorst 1977), scalar or by blocks:
// A ~ (I + L) D (I + U), where L and U have the pattern of A.
#pragma once

#include <span>
#include <vector>

#include "linalg/block_matrix.h"
#include "linalg/csr_matrix.h"

namespace clinoform {

class Ilu0 {
 public:
  // False if a pivot is missing or singular.
  [[nodiscard]] bool factor(const CsrMatrix& a);
  [[nodiscard]] bool factor(const BlockMatrix& a);

  void apply(std::span<const double> r, std::span<double> z) const;

 private:
  template <class Size>
  bool eliminate(Size n);

  // Holds L D, the inverse of D, and U in place of A.
  BlockMatrix factors_;
  std::vector<int> entryOfColumn_;
};

}  // namespace clinoform
