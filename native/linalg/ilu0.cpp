#include "linalg/ilu0.h"

#include <algorithm>

#include "linalg/dense_block.h"

namespace clinoform {

bool Ilu0::factor(const CsrMatrix& a) {
  factors_.rows = a.rows;
  factors_.block = 1;
  factors_.start = a.start;
  factors_.column = a.column;
  factors_.value = a.value;
  factors_.diagonal.resize(a.rows);
  for (int i = 0; i < a.rows; ++i) {
    const auto end = a.column.begin() + a.start[i + 1];
    const auto found = std::find(a.column.begin() + a.start[i], end, i);
    if (found == end) return false;
    factors_.diagonal[i] = static_cast<int>(found - a.column.begin());
  }
  return eliminate(dense::Fixed<1>{});
}

bool Ilu0::factor(const BlockMatrix& a) {
  factors_ = a;
  return dense::withSize(a.block, [&](auto n) { return eliminate(n); });
}

template <class Size>
bool Ilu0::eliminate(Size n) {
  BlockMatrix& f = factors_;
  const auto block = [&](size_t entry) { return &f.value[entry * n * n]; };
  auto pivots = dense::makeVector<int>(n);
  auto scaled = dense::makeBlock(n);
  entryOfColumn_.assign(f.rows, -1);
  for (int i = 0; i < f.rows; ++i) {
    for (int k = f.start[i]; k < f.start[i + 1]; ++k) entryOfColumn_[f.column[k]] = k;
    for (int k = f.start[i]; k < f.diagonal[i]; ++k) {
      const int j = f.column[k];
      for (int upper = f.diagonal[j] + 1; upper < f.start[j + 1]; ++upper) {
        const int target = entryOfColumn_[f.column[upper]];
        if (target < f.start[i]) continue;
        dense::addBlockProduct(n, -1, block(k), block(upper), block(target));
      }
    }
    if (!dense::invert(n, block(f.diagonal[i]), pivots.data())) return false;
    for (int k = f.diagonal[i] + 1; k < f.start[i + 1]; ++k) {
      std::fill(scaled.begin(), scaled.end(), 0.0);
      dense::addBlockProduct(n, 1, block(f.diagonal[i]), block(k), scaled.data());
      std::copy(scaled.begin(), scaled.end(), block(k));
    }
  }
  return true;
}

void Ilu0::apply(std::span<const double> r, std::span<double> z) const {
  const BlockMatrix& f = factors_;
  dense::withSize(f.block, [&](auto n) {
    const auto block = [&](size_t entry) { return &f.value[entry * n * n]; };
    auto sum = dense::makeVector<double>(n);
    auto solved = dense::makeVector<double>(n);
    for (int i = 0; i < f.rows; ++i) {
      for (int c = 0; c < n; ++c) sum[c] = -r[i * n + c];
      for (int k = f.start[i]; k < f.diagonal[i]; ++k) {
        dense::addProduct(n, block(k), &z[f.column[k] * n], sum.data());
      }
      std::fill(solved.begin(), solved.end(), -0.0);  // adding to -0 compiles to nothing
      dense::addProduct(n, block(f.diagonal[i]), sum.data(), solved.data());
      for (int c = 0; c < n; ++c) z[i * n + c] = -solved[c];
    }
    for (int i = f.rows - 1; i >= 0; --i) {
      for (int c = 0; c < n; ++c) sum[c] = -z[i * n + c];
      for (int k = f.start[i + 1] - 1; k > f.diagonal[i]; --k) {
        dense::addProduct(n, block(k), &z[f.column[k] * n], sum.data());
      }
      for (int c = 0; c < n; ++c) z[i * n + c] = -sum[c];
    }
  });
}

}  // namespace clinoform
