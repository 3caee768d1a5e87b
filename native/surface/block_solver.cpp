#include "surface/block_solver.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <vector>

#include "linalg/block_operations.h"
#include "linalg/incomplete_lu.h"
#include "linalg/krylov_solver.h"
#include "linalg/sparse_lu.h"
#include "surface/block_gauss_seidel.h"

namespace clinoform {

// Every method is a preconditioner of the Krylov method. For the direct one, that is a check of the
// residual, and iterative refinement if the check fails.
class BlockSolver::Methods {
 public:
  Methods(const BlockSolverParameters& parameters, ThreadPool& pool)
      : method_(parameters.method),
        pool_(pool),
        krylov_(parameters.krylov,
                {.restart = parameters.restart, .maxIterations = parameters.maxIterations}, pool),
        ilu_(parameters.fill),
        blocks_(parameters, pool) {}

  void forget() {
    lu_.forget();
    blocks_.forget();
  }

  [[nodiscard]] const CsrMatrix* elevationBlock() const {
    return blocks_.mixtureSolver().elevationBlock();
  }

  BlockSolverReport solve(const NewtonSystem& system, double tolerance, std::span<double> update) {
    std::ranges::fill(update, 0.0);
    if (!setUp(system)) return {};
    const std::span<const double> b = system.rightHandSide;
    const LinearOperator jacobian = [&](auto x, auto y) {
      multiplyBlocks(system.jacobian, x, y, pool_);
    };
    const LinearOperator preconditioner = [this](auto r, auto z) { precondition(r, z); };
    if (method_ == LinearMethod::kDirect || method_ == LinearMethod::kIlu) {
      const KrylovReport report = krylov_.solve(jacobian, preconditioner, b, tolerance, update);
      return {.iterations = report.iterations, .converged = report.converged};
    }

    const double target = tolerance * euclideanNorm(b);
    const int spent = blocks_.begin(b, target, update);
    const double left = measureResidual(system, update);
    if (left <= target) return {.iterations = spent, .converged = std::isfinite(left)};

    correction_.resize(b.size());
    const KrylovReport report =
        krylov_.solve(jacobian, preconditioner, residual_, target / left, correction_, spent);
    std::ranges::transform(update, correction_, update.begin(), std::plus());
    return {.iterations = report.iterations,
            .converged = measureResidual(system, update) <= target};
  }

 private:
  double measureResidual(const NewtonSystem& system, std::span<const double> update) {
    residual_.resize(update.size());
    multiplyBlocks(system.jacobian, update, residual_, pool_);
    std::ranges::transform(system.rightHandSide, residual_, residual_.begin(), std::minus());
    return euclideanNorm(residual_);
  }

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
  KrylovSolver krylov_;
  CsrMatrix expanded_;
  SparseLu lu_;
  IncompleteLu ilu_;
  BlockGaussSeidel blocks_;
  std::vector<double> residual_;
  std::vector<double> correction_;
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
