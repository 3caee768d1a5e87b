#include "surface/solvers/single_lithology_matrix.h"

#include <algorithm>

#include "surface/transport/cell_balance.h"

namespace clinoform {

bool SingleLithologyMatrix::applies(const Transport& t) {
  return t.lithologies == 1 && !t.coupled() &&
         std::ranges::find(t.arrays.limited, 1) == t.arrays.limited.end();
}

template <class Shape>
void SingleLithologyMatrix::assembleCells(int begin, int end,
                                          ThicknessPreconditioner& preconditioner,
                                          double* rightHandSide) {
  CellBalance<Shape> balance(transport_);
  Lanes<Shape> whole(1);
  whole[0] = 1;
  for (int cell = begin; cell < end; ++cell) {
    balance.template evaluate<true>(cell);
    const double toMetres = 1 / balance.storage;
    double* row = &rows_[cell * kStencilSize];
    for (int slot = 0; slot < kSlots; ++slot) row[slot] = balance.offDiagonal[slot][0] * toMetres;
    row[kSlots] = balance.diagonal[0] * toMetres;
    rightHandSide[cell] = -balance.residual[0] * toMetres;
    preconditioner.setRow(cell, balance, whole);
  }
}

void SingleLithologyMatrix::assemble(ThicknessPreconditioner& preconditioner,
                                     std::span<double> rightHandSide) {
  transport_.forEachTile(
      [&](int /*tile*/, int begin, int end) { preconditioner.scaleColumns(begin, end); });
  transport_.withLayout([&]<class Shape>(Shape) {
    if constexpr (Shape::kPacks * Shape::kWidth == 1 || Shape::kMixedLaws) {
      transport_.forEachTile([&](int /*tile*/, int begin, int end) {
        assembleCells<Shape>(begin, end, preconditioner, rightHandSide.data());
      });
    }
  });
}

void SingleLithologyMatrix::multiply(const double* x, double* product) const {
  transport_.forEachTile([&](int /*tile*/, int begin, int end) {
    for (int cell = begin; cell < end; ++cell) {
      const double* row = &rows_[cell * kStencilSize];
      const int* neighbour = &transport_.mesh.neighbour[Mesh::edge(cell, 0)];
      double total = row[kSlots] * x[cell];
      for (int slot = 0; slot < kSlots; ++slot) total -= row[slot] * x[neighbour[slot]];
      product[cell] = total;
    }
  });
}

}  // namespace clinoform
