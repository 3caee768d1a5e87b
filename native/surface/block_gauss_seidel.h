// The block Gauss-Seidel preconditioner of Gervais & Masson (2008), section 4.3:
//
//   y = C_y^-1 (g . r),   c = J_cc^-1 (r_c - J_cy y)
//
// The decoupling weights g are applied here and not to the system, so that GMRES measures the
// residual of the balances themselves. Upwinding makes J_cc triangular in downhill order.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "linalg/block_matrix.h"
#include "linalg/ordered_sweep.h"
#include "linalg/thread_pool.h"
#include "surface/block_solver.h"
#include "surface/mixture_solver.h"

namespace clinoform {

class BlockGaussSeidel {
 public:
  BlockGaussSeidel(const BlockSolverParameters& parameters, ThreadPool& pool);

  // False if the y block is found to be singular. The Jacobian must outlive the calls of apply().
  [[nodiscard]] bool setUp(const NewtonSystem& system);
  // Returns the iterations spent on learning from this right-hand side.
  int learn(std::span<const double> rightHandSide);
  void apply(std::span<const double> r, std::span<double> z);
  void forget() { mixtureSolver_->forget(); }
  [[nodiscard]] const MixtureSolver& mixtureSolver() const { return *mixtureSolver_; }

 private:
  void mix(std::span<const double> r);

  BlockSolverParameters parameters_;
  ThreadPool& pool_;
  const BlockMatrix* jacobian_ = nullptr;
  std::vector<double> weights_;
  BlockMatrix mixture_;
  std::unique_ptr<MixtureSolver> mixtureSolver_;
  OrderedSweep concentrations_;
  std::vector<int> cellOrder_;
  std::vector<double> mixedResidual_;
  std::vector<double> y_;
};

}  // namespace clinoform
