#include "surface/solvers/classical_cycle.h"

#include <algorithm>

namespace clinoform {
namespace {

// A row has changed when its diagonal has, by this factor.
constexpr double kLargeChange = 1.5;
constexpr double kMostChanged = 0.03;  // of all rows
constexpr int kPassesOnChanged = 2;

}  // namespace

ClassicalCycle::ClassicalCycle(const Mesh& mesh, const std::vector<int>& site,
                               LatticeMultigrid& lattice)
    : mesh_(mesh),
      site_(site),
      lattice_(lattice),
      pattern_(mesh),
      matrix_(pattern_.blankMatrix()),
      residual_(site.size()),
      correction_(site.size()) {}

double ClassicalCycle::diagonalOf(int cell) const {
  const LatticeMultigrid::Row& row = lattice_.matrix()[site_[cell]];
  double diagonal = static_cast<double>(row.mass) + row.dirichlet + row.diverted;
  for (const float coupling : row.coupling) diagonal += coupling;
  return diagonal;
}

void ClassicalCycle::findChangedRows() {
  changed_.clear();
  for (int cell = 0; cell < matrix_.rows; ++cell) {
    const double now = diagonalOf(cell);
    const double before = built_[cell];
    if (std::max(now, before) > kLargeChange * std::min(now, before)) changed_.push_back(cell);
  }
}

void ClassicalCycle::buildLevels() {
  built_.resize(site_.size());
  for (int cell = 0; cell < matrix_.rows; ++cell) {
    const LatticeMultigrid::Row& row = lattice_.matrix()[site_[cell]];
    for (int slot = 0; slot < kSlots; ++slot)
      matrix_.value[pattern_.entry[Mesh::edge(cell, slot)]] = -row.coupling[slot];
    const double diagonal = built_[cell] = diagonalOf(cell);
    matrix_.value[pattern_.diagonal[cell]] = diagonal > 0 ? diagonal : 1;
  }
  multigrid_.setUp(matrix_);
  hasLevels_ = true;
  changed_.clear();
}

void ClassicalCycle::setup() {
  if (hasLevels_) findChangedRows();
  if (!hasLevels_ || static_cast<double>(changed_.size()) > kMostChanged * matrix_.rows)
    buildLevels();
}

void ClassicalCycle::relaxChangedRows() {
  for (const int cell : changed_) {
    const LatticeMultigrid::Row& row = lattice_.matrix()[site_[cell]];
    double sum = lattice_.rightHandSide()[site_[cell]];
    for (int slot = 0; slot < kSlots; ++slot)
      sum += row.coupling[slot] * correction_[mesh_.neighbour[Mesh::edge(cell, slot)]];
    const double diagonal = diagonalOf(cell);
    correction_[cell] = diagonal > 0 ? sum / diagonal : 0;
  }
}

void ClassicalCycle::cycle() {
  const std::vector<double>& b = lattice_.rightHandSide();
  std::vector<double>& x = lattice_.solution();
  for (size_t cell = 0; cell < site_.size(); ++cell) residual_[cell] = b[site_[cell]];
  // The levels would spread a changed row's residual at the wrong scale.
  for (const int cell : changed_)
    residual_[cell] *= std::min(built_[cell] / (diagonalOf(cell) + 1e-300), 1.0);
  multigrid_.apply(residual_, correction_);
  for (int pass = 0; pass < kPassesOnChanged; ++pass) relaxChangedRows();
  for (size_t cell = 0; cell < site_.size(); ++cell) x[site_[cell]] = correction_[cell];
}

}  // namespace clinoform
