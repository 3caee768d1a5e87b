#include "surface/transport/stream_power.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

namespace clinoform {

StreamPower::StreamPower(const Mesh& mesh, int lithologies, double chezy,
                         StreamPowerParameters parameters)
    : parameters_(std::move(parameters)),
      chezy_(chezy),
      byCell_(share(parameters_.dischargeExponent, mesh.cells(), ofDischarge_)),
      byEdge_(share(parameters_.slopeExponent, mesh.neighbour.size(), ofSlope_)),
      isUniform_(ofDischarge_.size() == 1 && ofSlope_.size() == 1) {
  if (byCell_.size() != 2 * static_cast<size_t>(lithologies) || byEdge_.size() != byCell_.size()) {
    throw std::invalid_argument("each lithology needs continental and marine exponents");
  }
}

std::vector<const double*> StreamPower::share(std::span<const double> exponents, size_t size,
                                              std::vector<Power>& powers) {
  std::vector<const double*> factors;
  powers.reserve(exponents.size());
  for (const double exponent : exponents) {
    const auto known = std::ranges::find(powers, exponent, &Power::exponent);
    if (known == powers.end()) {
      powers.push_back({exponent, std::vector<double>(size)});
      factors.push_back(powers.back().factor.data());
    } else {
      factors.push_back(known->factor.data());
    }
  }
  return factors;
}

void StreamPower::setDischarge(std::span<const double> unitDischarge) {
  const double reference = parameters_.referenceDischarge;
  for (Power& power : ofDischarge_) {
    std::ranges::transform(unitDischarge, power.factor.begin(), [&](double discharge) {
      return reference / chezy_ * std::pow(discharge / reference, power.exponent);
    });
  }
}

void StreamPower::setSlopes(DualSlopes& ground) {
  const double perSquare = 1 / (parameters_.referenceSlope * parameters_.referenceSlope);
  for (Power& power : ofSlope_) {
    ground.weighEdges(power.factor, [&](double squared) {
      return std::pow(std::max(squared, kSlopeFloor * kSlopeFloor) * perSquare,
                      (power.exponent - 1) / 2);
    });
  }
}

}  // namespace clinoform
