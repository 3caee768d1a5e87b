#include "linalg/classical_interpolation.h"

#include <cmath>

namespace clinoform {
namespace {

// In a row that is not diagonally dominant, weak couplings could cancel the diagonal.
constexpr double kLeastShareOfDiagonal = 0.05;

}  // namespace

// Shares a coupling to the F point j among the C points of the row being built, if j sees any.
bool ClassicalInterpolation::distribute(const AmgOperator& a, int j, double coupling, int rowStart,
                                        CsrMatrix& p) const {
  const CsrMatrix& c = a.couplings;
  const auto counts = [&](int k) {
    return entryOfPoint_[c.column[k]] >= rowStart && (c.value[k] < 0) != (a.diagonal[j] < 0);
  };
  double total = 0;
  for (int k = c.start[j]; k < c.start[j + 1]; ++k) total += counts(k) ? c.value[k] : 0;
  if (total == 0) return false;
  const double share = coupling / total;
  for (int k = c.start[j]; k < c.start[j + 1]; ++k) {
    if (counts(k)) p.value[entryOfPoint_[c.column[k]]] += share * c.value[k];
  }
  return true;
}

void ClassicalInterpolation::build(const AmgOperator& a, std::span<const int> coarseIndex,
                                   CsrMatrix& p) {
  const CsrMatrix& c = a.couplings;
  p.rows = a.rows();
  growTo(p.start, p.rows + 1);
  growTo(p, static_cast<size_t>(c.entries()) + p.rows);
  entryOfPoint_.assign(p.rows, -1);
  int end = 0;
  for (int i = 0; i < p.rows; p.start[++i] = end) {
    if (coarseIndex[i] >= 0) {
      p.column[end] = coarseIndex[i];
      p.value[end++] = 1;
      continue;
    }
    const int begin = end;
    const int strongEnd = a.strongEnd[i];
    for (int k = c.start[i]; k < strongEnd; ++k) {
      const int j = c.column[k];
      if (coarseIndex[j] < 0) continue;
      entryOfPoint_[j] = end;
      p.column[end] = coarseIndex[j];
      p.value[end++] = c.value[k];
    }
    double diagonal = a.diagonal[i];
    for (int k = c.start[i]; k < c.start[i + 1]; ++k) {
      const int j = c.column[k];
      // Smoothing leaves no error at an isolated point.
      if ((k < strongEnd && coarseIndex[j] >= 0) || a.isolated(j)) continue;
      if (k >= strongEnd || !distribute(a, j, c.value[k], begin, p)) diagonal += c.value[k];
    }
    if (!(diagonal / a.diagonal[i] > kLeastShareOfDiagonal)) diagonal = a.diagonal[i];
    const double scale = -1 / diagonal;
    for (int k = begin; k < end; ++k) {
      const double weight = scale * p.value[k];
      p.value[k] = std::abs(weight) < 1e30 ? static_cast<float>(weight) : 0;
    }
  }
}

}  // namespace clinoform
