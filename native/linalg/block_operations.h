// A block matrix as an operator, and as a scalar matrix.
#pragma once

#include <span>

#include "linalg/block_matrix.h"
#include "linalg/csr_matrix.h"
#include "linalg/thread_pool.h"

namespace clinoform {

// y = A x
void multiplyBlocks(const BlockMatrix& a, std::span<const double> x, std::span<double> y,
                    ThreadPool& pool);

// Zeros inside blocks are kept, so the pattern depends on that of `a` alone.
void expandBlocks(const BlockMatrix& a, CsrMatrix& result);

}  // namespace clinoform
