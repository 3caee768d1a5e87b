// The reduced system's matrix: the Schur complement of the concentrations and the limiter.
//
// Given a correction δΔh, each lithology's balance yields δu in one downhill pass, because u only
// travels downhill. What remains is one equation in each free cell, Σ δu_i = 0. A free cell keeps
// its own Σ δu, so that an imbalance stays where it arises.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "surface/solvers/thickness_preconditioner.h"
#include "surface/transport/cell_balance.h"
#include "surface/transport/transport.h"

namespace clinoform {

class SchurComplement {
 public:
  explicit SchurComplement(Transport& transport);

  // Sorts the cells, and sets the preconditioner's rows too. Rows are in metres over the step.
  void assemble(ThicknessPreconditioner& preconditioner, std::span<double> rightHandSide);
  // `x` holds δΔh, then any δη. It must be 0 in limited cells, whose rows are 0 and may not be
  // written.
  void multiply(const double* x, double* product);

 private:
  enum class Kind : uint8_t {
    kPlain,
    kOutlet,
    // Balanced amid limited ground, so that it only hands on δu, and has only those coefficients.
    kPassing,
  };

  template <class Shape>
  void assemblePassing(int cell, CellBalance<Shape>& balance, double* record);
  template <class Shape>
  void assembleRun(const DownhillOrder::Run& run, ThicknessPreconditioner& preconditioner,
                   double* rightHandSide);
  template <class Shape>
  void multiplyRun(const DownhillOrder::Run& run, const double* x, double* product);
  [[nodiscard]] bool isActive(int cell) const;
  void clearMobileChange(int begin, int end);

  Transport& transport_;
  bool coupled_;
  // By place in the downhill order, so that a product reads them as a stream.
  std::vector<double> coefficients_;
  std::vector<double> depthCoefficients_;
  std::vector<int> stencil_;  // the neighbours, then the cell
  std::vector<Kind> kinds_;
  std::vector<int> runEnd_;  // by a run's first place: the end of its active cells
  std::vector<uint8_t> active_;
  std::vector<double> mobileChange_;  // δu, [cell][lithology]
  std::vector<double> outletTerms_;   // [cell][two vectors][lithology], once there are outlets
};

}  // namespace clinoform
