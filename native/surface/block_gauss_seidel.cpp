#include "surface/block_gauss_seidel.h"

#include <numeric>

#include "linalg/dense_block.h"
#include "linalg/row_ranges.h"
#include "surface/decoupling.h"

namespace clinoform {

BlockGaussSeidel::BlockGaussSeidel(const BlockSolverParameters& parameters, ThreadPool& pool)
    : parameters_(parameters),
      pool_(pool),
      mixtureSolver_(makeMixtureSolver(parameters.method, pool)) {}

bool BlockGaussSeidel::setUp(const NewtonSystem& system) {
  jacobian_ = &system.jacobian;
  const int cells = jacobian_->rows;
  mixedResidual_.resize(cells);
  y_.resize(cells);
  decouplingWeights(system, parameters_.decoupling, pool_, weights_);
  mixtureBlock(*jacobian_, weights_, pool_, mixture_);

  // The point methods of table III go through the cells in the grid's own order.
  const bool pointJacobi = parameters_.concentrations == ConcentrationSolve::kPointJacobi;
  std::span<const int> order = system.downhill;
  if (pointJacobi || parameters_.concentrations == ConcentrationSolve::kPointGaussSeidel) {
    cellOrder_.resize(cells);
    std::iota(cellOrder_.begin(), cellOrder_.end(), 0);
    order = cellOrder_;
  }
  concentrations_.setUp(*jacobian_, order, {.firstUnknown = 1, .neighbours = !pointJacobi});
  return mixtureSolver_->setUp(mixture_, system);
}

void BlockGaussSeidel::mix(std::span<const double> r) {
  dense::withSize(jacobian_->block, [&](auto n) {
    forRowRanges(pool_, jacobian_->rows, [&, n](int begin, int end) {
      for (int cell = begin; cell < end; ++cell) {
        double sum = r[cell * n];
        for (int j = 1; j < n; ++j) sum += weights_[cell * n + j] * r[cell * n + j];
        mixedResidual_[cell] = sum;
      }
    });
  });
}

int BlockGaussSeidel::learn(std::span<const double> rightHandSide) {
  mix(rightHandSide);
  return mixtureSolver_->learn(mixedResidual_);
}

void BlockGaussSeidel::apply(std::span<const double> r, std::span<double> z) {
  const BlockMatrix& a = *jacobian_;
  if (a.block == 1) return mixtureSolver_->apply(r, z);
  mix(r);
  mixtureSolver_->apply(mixedResidual_, y_);

  const bool feelsY = parameters_.concentrations == ConcentrationSolve::kBlockGaussSeidel ||
                      parameters_.concentrations == ConcentrationSolve::kPointGaussSeidel;
  dense::withSize(a.block, [&](auto n) {
    forRowRanges(pool_, a.rows, [&, n](int begin, int end) {
      auto rest = dense::makeVector<double>(n);
      for (int cell = begin; cell < end; ++cell) {
        rest[0] = y_[cell];
        for (int j = 1; j < n; ++j) rest[j] = r[cell * n + j];
        for (size_t k = a.start[cell], last = feelsY ? a.start[cell + 1] : k; k < last; ++k) {
          const double y = y_[a.column[k]];
          for (int j = 1; j < n; ++j) rest[j] -= a.value[(k * n + j) * n] * y;
        }
        for (int j = 0; j < n; ++j) z[cell * n + j] = rest[j];
      }
    });
  });
  concentrations_.apply(z);
}

}  // namespace clinoform
