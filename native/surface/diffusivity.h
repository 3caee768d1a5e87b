// Each lithology's diffusivity k (m²/yr) against elevation e above sea level (m), and its integral
// Ψ from sea level (m³/yr). Gervais & Masson (2008), section 4.2:
//
//   k = marine below -β,  continental above β,  and log-linear in between.
#pragma once

#include <cstddef>
#include <vector>

#include "surface/lanes.h"

namespace clinoform {

class Diffusivity {
 public:
  Diffusivity(std::vector<double> continental, std::vector<double> marine);

  [[nodiscard]] int lithologies() const { return static_cast<int>(marine_.size()); }
  void setHalfWidth(double halfWidth);

  template <int Count>
  CLINOFORM_INLINE void evaluate(double level, Lanes<Count>& potential, Lanes<Count>& k) const {
    const int count = k.size();
    if (inRamp(level)) {
      // A short series from the nearest node is exact to round-off, and far cheaper than exp.
      const int node = static_cast<int>(level * nodesPerMetre_ + (sideNodes_ + 0.5));
      const double rise = level - (node - sideNodes_) * spacing_;
      const double* base = &table_[static_cast<size_t>(node) * 2 * count];
      for (int i = 0; i < count; ++i) {
        const double z = growth_[i] * rise;
        const double z2 = z * z;
        const double mean = (1 + z * (1. / 2)) + z2 * (((1. / 6) + z * (1. / 24)) +
                                                       z2 * ((1. / 120) + z * (1. / 720)));
        potential[i] = base[i] + base[count + i] * rise * mean;
        k[i] = base[count + i] * (1 + z * mean);
      }
      return;
    }
    const bool land = level > 0;
    const double* base = land ? &table_[table_.size() - 2 * static_cast<size_t>(count)] : table_.data();
    const double rise = level - (land ? halfWidth_ : -halfWidth_);
    for (int i = 0; i < count; ++i) {
      k[i] = base[count + i];
      potential[i] = base[i] + k[i] * rise;
    }
  }

  // d ln k / de
  [[nodiscard]] double growth(int lithology, double level) const {
    return inRamp(level) ? growth_[lithology] : 0;
  }

  // One diffusivity for the whole mixture, with the lithologies' typical contrast at the shore.
  template <int Count>
  [[nodiscard]] double typical(const Lanes<Count>& k) const {
    double sum = 0;
    for (int i = 0; i < k.size(); ++i) sum += weight_[i] * k[i];
    return sum;
  }

 private:
  [[nodiscard]] bool inRamp(double level) const {
    return level > -halfWidth_ && level < halfWidth_;
  }

  std::vector<double> continental_;
  std::vector<double> marine_;
  std::vector<double> weight_;
  std::vector<double> growth_;
  std::vector<double> table_;  // [node][Ψ or k][lithology], from -β to β
  double halfWidth_ = -1;
  double spacing_ = 0;
  double nodesPerMetre_ = 0;
  int sideNodes_ = 1;
};

}  // namespace clinoform
