#include "surface/solvers/reduced_system.h"

#include <algorithm>

#include "surface/solvers/limited_cells.h"

namespace clinoform {
namespace {

constexpr int kRestart = 16;
constexpr int kSlowSolve = 20;

}  // namespace

ReducedSystem::ReducedSystem(Transport& transport)
    : transport_(transport),
      preconditioner_(transport),
      gcr_(transport.mesh.cells() * (transport.coupled() ? 2 : 1), kRestart, transport.pool),
      residual_(transport.level.size() * (transport.coupled() ? 2 : 1)) {
  if (transport.coupled())
    water_ = std::make_unique<WaterBlock>(*transport.water, preconditioner_.sites());
}

void ReducedSystem::assemble() {
  Transport& t = transport_;
  isSingleLithology_ = SingleLithologyMatrix::applies(t);
  if (isSingleLithology_) {
    if (!singleLithology_) singleLithology_ = std::make_unique<SingleLithologyMatrix>(t);
    singleLithology_->assemble(preconditioner_, residual_);
  } else {
    if (!schurComplement_) schurComplement_ = std::make_unique<SchurComplement>(t);
    schurComplement_->assemble(preconditioner_, residual_);
  }
  if (water_) water_->assemble(std::span(residual_).subspan(t.mesh.cells()));
  // Classical multigrid follows narrow rivers, and takes over for the rest of a step after a slow
  // solve.
  preconditioner_.setUp(hasBeenSlow_ || (t.water && !t.coupled()));
}

void ReducedSystem::search(std::span<const double> residual, std::span<double> direction,
                           std::span<double> product) {
  const int cells = transport_.mesh.cells();
  const std::span<double> head = direction.subspan(cells);
  if (water_) water_->precondition(residual.subspan(cells), head);
  preconditioner_.cycle(residual, head);
  transport_.forEachTile([&](int /*tile*/, int begin, int end) {
    preconditioner_.read(begin, end, direction);
    if (!isSingleLithology_) std::fill(product.begin() + begin, product.begin() + end, 0.0);
  });
  if (isSingleLithology_) return singleLithology_->multiply(direction.data(), product.data());
  schurComplement_->multiply(direction.data(), product.data());
  if (water_) water_->multiply(direction.data(), head.data(), &product[cells]);
}

// Beside limited ground the preconditioner leaves spikes of imbalance, which stand for little error
// and which the next pass over the cells removes. Minimising the imbalance would spend iterations
// on them, so this minimises the error that the preconditioner finds in it.
GcrReport ReducedSystem::solveForLeastError(std::span<double> correction,
                                            const GcrParameters& parameters) {
  Transport& t = transport_;
  // The products below leave the rows of limited cells at 0.
  const std::span<double> imbalance = residual_;
  error_.resize(imbalance.size());
  const auto findError = [&](std::span<double> error) {
    preconditioner_.cycle(imbalance, {});
    t.forEachTile(
        [&](int /*tile*/, int begin, int end) { preconditioner_.read(begin, end, error); });
  };
  findError(error_);
  const auto search = [&](std::span<const double> error, std::span<double> direction,
                          std::span<double> product) {
    t.forEachTile([&](int /*tile*/, int begin, int end) {
      std::copy(error.begin() + begin, error.begin() + end, direction.begin() + begin);
    });
    schurComplement_->multiply(direction.data(), imbalance.data());
    findError(product);
  };
  const GcrReport report = gcr_.solve(search, error_, correction, parameters);
  t.forEachTile([&](int /*tile*/, int begin, int end) {
    for (int cell = begin; cell < end && report.converged; ++cell) correction[cell] += error_[cell];
  });
  return report;
}

GcrReport ReducedSystem::solve(const GcrParameters& parameters) {
  const std::span<double> correction = transport_.arrays.correction.first(residual_.size());
  assemble();
  const bool byError = !isSingleLithology_ && !water_ && transport_.inertia.empty();
  const GcrReport report = byError ? solveForLeastError(correction, parameters)
                                   : gcr_.solve([this](auto... vectors) { search(vectors...); },
                                                residual_, correction, parameters);
  if (report.iterations > kSlowSolve) {
    hasBeenSlow_ = true;
    preconditioner_.forget();
  }
  if (!isSingleLithology_) correctLimitedCells(transport_, correction);
  return report;
}

}  // namespace clinoform
