// Prints the bytes per second of a[i] = b[i] + s c[i] on one thread, counting 24 bytes an element.
#include <algorithm>
#include <chrono>
#include <cstdio>
#include <vector>

int main() {
  constexpr size_t kLength = size_t{1} << 25;  // 256 MiB an array, beyond the caches
  constexpr int kPasses = 10;
  std::vector<double> a(kLength, 0), b(kLength, 1), c(kLength, 2);
  double best = 0;
  for (int pass = 0; pass < kPasses; ++pass) {
    const auto start = std::chrono::steady_clock::now();
    for (size_t i = 0; i < kLength; ++i) a[i] = b[i] + 3 * c[i];
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
    best = std::max(best, 3 * sizeof(double) * kLength / taken.count());
    a.swap(b);  // each pass feeds the next, so none can be optimised away
  }
  std::printf("%.0f\n", best);
  return std::count(b.begin(), b.end(), 1 + 6 * kPasses) == kLength ? 0 : 1;
}
