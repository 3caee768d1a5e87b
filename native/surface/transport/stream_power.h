// The exponents of the flux that water drives, K (q / q_ref)^m S^n, by lithology and setting. This
// gives the factors by which that exceeds the linear flux, from the discharge q before a step and
// the slope S of the ground.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "mesh/dual_slopes.h"
#include "mesh/mesh.h"

namespace clinoform {

struct StreamPowerParameters {
  double referenceDischarge = 1;  // m²/yr
  // The caller's coefficients are K times this to the n - 1, so that those of land and sea can be
  // joined by a ramp whatever their exponents.
  double referenceSlope = 1;
  // [lithology][continental, marine]; empty for the linear law.
  std::vector<double> dischargeExponent;
  std::vector<double> slopeExponent;
};

class StreamPower {
 public:
  StreamPower(const Mesh& mesh, int lithologies, double chezy, StreamPowerParameters parameters);

  // Whether all lithologies and settings share both exponents. Place 0 then serves for all.
  [[nodiscard]] bool isUniform() const { return isUniform_; }
  void setDischarge(std::span<const double> unitDischarge);
  void setSlopes(DualSlopes& ground);

  // By place in the lists of exponents: q of flux.h by cell, and W by edge.
  [[nodiscard]] const double* dischargeFactor(size_t place) const { return byCell_[place]; }
  [[nodiscard]] const double* slopeFactor(size_t place) const { return byEdge_[place]; }

 private:
  // The factors of one exponent, which several places may share.
  struct Power {
    double exponent;
    std::vector<double> factor;
  };

  static std::vector<const double*> share(std::span<const double> exponents, size_t size,
                                          std::vector<Power>& powers);

  StreamPowerParameters parameters_;
  double chezy_;
  std::vector<Power> ofDischarge_;
  std::vector<Power> ofSlope_;
  std::vector<const double*> byCell_;
  std::vector<const double*> byEdge_;
  bool isUniform_;
};

}  // namespace clinoform
