// Aggregation multigrid for a five-point M-matrix on a lattice, in which any site may be absent:
//
//   (mass + dirichlet + diverted + Σ coupling) x(site) - Σ coupling x(neighbour) = b(site)
//
// The aggregates are fixed blocks of 2 × 2 sites, and coarse matrices are sums of fine ones, so a
// new matrix costs less to set up than one cycle. A summed coupling is twice too stiff for linear
// interpolation, so its diffusive part is halved. The smoother is red-black Gauss-Seidel.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "core/thread_pool.h"

namespace clinoform {

struct LatticeParameters {
  int columns = 1;
  int rows = 1;
  double aspect = 1;  // a site's width over its height; elongated sites first merge side by side
  // For flow with a direction: the diagonal sums the neighbours' couplings to the site, not its
  // own.
  bool conservative = false;
};

class LatticeMultigrid {
 public:
  // All zero for an absent site.
  struct Row {
    std::array<float, 4> coupling{};  // west, east, south, north
    float mass = 0;
    float dirichlet = 0;  // couplings to fixed values
    float diverted = 0;   // the same, where what is lost comes back a few sites away
  };

  LatticeMultigrid(const LatticeParameters& parameters, ThreadPool& pool);

  // The index of a site in the three arrays below.
  [[nodiscard]] int index(int column, int row) const { return levels_[0].index(column, row); }
  std::vector<Row>& matrix() { return levels_[0].matrix; }
  std::vector<double>& rightHandSide() { return levels_[0].b; }
  std::vector<double>& solution() { return levels_[0].x; }

  // Builds the coarse levels from the matrix.
  void setup();
  // One cycle from a zero guess.
  void cycle();

 private:
  // What a cycle reads of a site.
  struct Site {
    std::array<float, 4> coupling{};
    double inverse = 0;  // of the diagonal
    // In interpolation, the weights of the aggregates beside its own, along each axis.
    float acrossX = 0;
    float acrossY = 0;
  };
  // The columns of a row outside which every site is absent.
  struct Span {
    int begin = 0;
    int end = 0;
  };
  struct Level {
    Level(int width, int height);
    // A border of absent sites spares the smoother its edge cases.
    [[nodiscard]] int index(int column, int row) const { return (row + 1) * stride + column + 1; }

    int columns;
    int rows;
    int stride;
    int shiftX = 0;  // 1 if the next level merges columns
    int shiftY = 0;
    std::vector<Row> matrix;
    std::vector<Site> sites;
    std::vector<Span> spans;
    std::vector<double> b;
    std::vector<double> x;
  };

  template <class Visit>
  void forEachRow(const Level& level, const Visit& visit);
  template <class First, class Second, class Third>
  void pipeline(const Level& level, const First& first, const Second& second, const Third& third);
  void coarsen(const Level& fine, Level& coarse, int row) const;
  void prepare(Level& level, int row) const;
  void descend(Level& fine, Level& coarse);
  void ascend(const Level& coarse, Level& fine);

  ThreadPool& pool_;
  bool conservative_;
  std::vector<Level> levels_;
};

}  // namespace clinoform
