// One number for each lithology. Kernels are compiled for the common counts, so that their loops
// unroll, and once more for any count.
#pragma once

#include <array>
#include <type_traits>
#include <vector>

#ifdef _MSC_VER
#define CLINOFORM_INLINE __forceinline
#else
#define CLINOFORM_INLINE inline __attribute__((always_inline))
#endif

namespace clinoform {

constexpr int kAnyCount = 0;

template <int Count>
class Lanes {
 public:
  explicit Lanes(int /*count*/) {}
  static constexpr int size() { return Count; }
  double& operator[](int i) { return value_[i]; }
  double operator[](int i) const { return value_[i]; }
  double* data() { return value_.data(); }
  [[nodiscard]] const double* data() const { return value_.data(); }

 private:
  std::array<double, Count> value_{};
};

template <>
class Lanes<kAnyCount> {
 public:
  explicit Lanes(int count) : value_(count) {}
  [[nodiscard]] int size() const { return static_cast<int>(value_.size()); }
  double& operator[](int i) { return value_[i]; }
  double operator[](int i) const { return value_[i]; }
  double* data() { return value_.data(); }
  [[nodiscard]] const double* data() const { return value_.data(); }

 private:
  std::vector<double> value_;
};

// Calls kernel(std::integral_constant<int, Count>) with the Count that serves `lithologies`.
template <class Kernel>
decltype(auto) withLanes(int lithologies, const Kernel& kernel) {
  switch (lithologies) {
    case 1:
      return kernel(std::integral_constant<int, 1>{});
    case 2:
      return kernel(std::integral_constant<int, 2>{});
    case 3:
      return kernel(std::integral_constant<int, 3>{});
    case 4:
      return kernel(std::integral_constant<int, 4>{});
    default:
      return kernel(std::integral_constant<int, kAnyCount>{});
  }
}

}  // namespace clinoform
