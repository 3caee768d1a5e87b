#include "surface/block_solver.h"

#include <algorithm>

#include "linalg/block_operations.h"
#include "linalg/gmres.h"
#include "linalg/ilu0.h"
#include "linalg/sparse_lu.h"
#include "surface/block_gauss_seidel.h"

namespace clinoform {

// Every method is a preconditioner of GMRES. For the direct one, that is a check of the residual,
// and iterative refinement if the check fails.
class BlockSolver::Methods {
 public:
  Methods(const BlockSolverParameters& parameters, ThreadPool& pool)
      : method_(parameters.method),
        pool_(pool),
        gmres_({.restart = parameters.restart, .maxIterations = parameters.maxIterations}, pool),
        blocks_(parameters, pool) {}

  void forget() {
    lu_.forget();
    blocks_.forget();
  }

  [[nodiscard]] const CsrMatrix* elevationBlock() const {
    return blocks_.mixtureSolver().elevationBlock();
  }

  BlockSolverReport solve(const NewtonSystem& system, double tolerance, std::span<double> update) {
    if (!setUp(system)) {
      std::ranges::fill(update, 0.0);
      return {};
    }
    const bool wholeSystem = method_ == LinearMethod::kDirect || method_ == LinearMethod::kIlu;
    const int learning = wholeSystem ? 0 : blocks_.learn(system.rightHandSide);
    const GmresReport report = gmres_.solve(
        [&](auto x, auto y) { multiplyBlocks(system.jacobian, x, y, pool_); },
        [this](auto r, auto z) { precondition(r, z); }, system.rightHandSide, tolerance, update);
    return {.iterations = learning + report.iterations, .converged = report.converged};
  }

 private:
  bool setUp(const NewtonSystem& system) {
    switch (method_) {
      case LinearMethod::kDirect:
        expandBlocks(system.jacobian, expanded_);
        return lu_.factor(expanded_);
      case LinearMethod::kIlu:
        // It inverts the diagonal blocks, so no decoupling would change it.
        return ilu_.factor(system.jacobian);
      default:
        return blocks_.setUp(system);
    }
  }

  void precondition(std::span<const double> r, std::span<double> z) {
    switch (method_) {
      case LinearMethod::kDirect:
        std::ranges::copy(r, z.begin());
        return lu_.solve(z);
      case LinearMethod::kIlu:
        return ilu_.apply(r, z);
      default:
        return blocks_.apply(r, z);
    }
  }

  LinearMethod method_;
  ThreadPool& pool_;
  Gmres gmres_;
  CsrMatrix expanded_;
  SparseLu lu_;
  Ilu0 ilu_;
  BlockGaussSeidel blocks_;
};

BlockSolver::BlockSolver(const BlockSolverParameters& parameters, ThreadPool& pool)
    : methods_(std::make_unique<Methods>(parameters, pool)) {}

BlockSolver::~BlockSolver() = default;

void BlockSolver::forget() { methods_->forget(); }

const CsrMatrix* BlockSolver::elevationBlock() const { return methods_->elevationBlock(); }

BlockSolverReport BlockSolver::solve(const NewtonSystem& system, double tolerance,
                                     std::span<double> update) {
  return methods_->solve(system, tolerance, update);
}

}  // namespace clinoform
