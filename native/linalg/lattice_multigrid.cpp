#include "linalg/lattice_multigrid.h"

#include <algorithm>
#include <cstdlib>

namespace clinoform {
namespace {

constexpr int kSitesPerTask = 2048;
constexpr double kLongestAspect = 1.5;
enum Side : int { kWest, kEast, kSouth, kNorth };
double knob(const char* n, double d) { const char* v = getenv(n); return v ? atof(v) : d; }
const int kW = knob("MGW", 0);
const float kHalf = knob("MGH", 0.5);
const float kLeak = knob("MGL", 0.7);

inline double neighbourSum(const LatticeMultigrid::Row& row, const double* x, int stride) {
  return (row.coupling[kWest] * x[-1] + row.coupling[kEast] * x[1]) +
         (row.coupling[kSouth] * x[-stride] + row.coupling[kNorth] * x[stride]);
}

}  // namespace

LatticeMultigrid::Level::Level(int width, int height)
    : columns(width),
      rows(height),
      stride(width + 2),
      matrix(static_cast<size_t>(stride) * (height + 2)),
      inverse(matrix.size()),
      b(matrix.size()),
      x(matrix.size()) {}

LatticeMultigrid::LatticeMultigrid(int columns, int rows, double aspect, ThreadPool& pool)
    : pool_(pool) {
  levels_.emplace_back(columns, rows);
  while (columns > 1 || rows > 1) {
    const int shiftX = static_cast<int>(columns > 1 && (rows == 1 || aspect < kLongestAspect));
    const int shiftY = static_cast<int>(rows > 1 && (columns == 1 || aspect > 1 / kLongestAspect));
    levels_.back().shiftX = shiftX;
    levels_.back().shiftY = shiftY;
    columns = (columns + shiftX) >> shiftX;
    rows = (rows + shiftY) >> shiftY;
    aspect *= (1.0 + shiftX) / (1.0 + shiftY);
    levels_.emplace_back(columns, rows);
  }
}

template <class Visit>
void LatticeMultigrid::forEachRow(const Level& level, const Visit& visit) {
  const int band = std::max(1, kSitesPerTask / level.columns);
  pool_.forEach((level.rows + band - 1) / band, [&](int task) {
    const int end = std::min(level.rows, (task + 1) * band);
    for (int row = task * band; row < end; ++row) visit(row);
  });
}

void LatticeMultigrid::coarsen(const Level& fine, Level& coarse) {
  const float acrossX = fine.shiftX == 1 ? kHalf : 1.0F;
  const float acrossY = fine.shiftY == 1 ? kHalf : 1.0F;
  forEachRow(coarse, [&](int row) {
    for (int column = 0; column < coarse.columns; ++column) {
      const Row* corner = &fine.matrix[fine.index(column << fine.shiftX, row << fine.shiftY)];
      Row sum;
      for (int y = 0; y <= fine.shiftY; ++y) {
        for (int x = 0; x <= fine.shiftX; ++x) {
          const Row& part = corner[y * fine.stride + x];
          if (x == 0) sum.coupling[kWest] += acrossX * part.coupling[kWest];
          if (x == fine.shiftX) sum.coupling[kEast] += acrossX * part.coupling[kEast];
          if (y == 0) sum.coupling[kSouth] += acrossY * part.coupling[kSouth];
          if (y == fine.shiftY) sum.coupling[kNorth] += acrossY * part.coupling[kNorth];
          sum.mass += part.mass;
          sum.leak += kLeak * part.leak;
        }
      }
      coarse.matrix[coarse.index(column, row)] = sum;
    }
  });
}

void LatticeMultigrid::setup() {
  for (size_t depth = 0; depth < levels_.size(); ++depth) {
    Level& level = levels_[depth];
    if (depth > 0) coarsen(levels_[depth - 1], level);
    forEachRow(level, [&](int row) {
      for (int site = level.index(0, row); site < level.index(level.columns, row); ++site) {
        const Row& entries = level.matrix[site];
        // Summed in double precision, or a stiff row would lose its mass.
        double diagonal = static_cast<double>(entries.mass) + entries.leak;
        for (const float coupling : entries.coupling) diagonal += coupling;
        level.inverse[site] = diagonal > 0 ? 1 / diagonal : 0;
      }
    });
  }
}

void LatticeMultigrid::smooth(Level& level, int colour) {
  forEachRow(level, [&](int row) {
    const int end = level.index(level.columns, row);
    double* x = level.x.data();
    for (int site = level.index((row + colour) % 2, row); site < end; site += 2) {
      x[site] = (level.b[site] + neighbourSum(level.matrix[site], x + site, level.stride)) *
                level.inverse[site];
    }
  });
}

void LatticeMultigrid::cycle(size_t depth, bool fromZero) {  // NOLINT(misc-no-recursion)
  Level& level = levels_[depth];
  if (fromZero) {
    forEachRow(level, [&](int row) {
      const int end = level.index(level.columns, row);
      for (int site = level.index(row % 2, row); site < end; site += 2) {
        level.x[site] = level.b[site] * level.inverse[site];
      }
    });
  } else {
    smooth(level, 0);
  }
  if (depth + 1 == levels_.size()) return;
  smooth(level, 1);

  // Only red sites have a residual now.
  Level& coarse = levels_[depth + 1];
  forEachRow(coarse, [&](int coarseRow) {
    double* sum = &coarse.b[coarse.index(0, coarseRow)];
    std::fill_n(sum, coarse.columns, 0.0);
    const int end = std::min(level.rows, (coarseRow + 1) << level.shiftY);
    for (int row = coarseRow << level.shiftY; row < end; ++row) {
      for (int column = row % 2; column < level.columns; column += 2) {
        const int site = level.index(column, row);
        double residual = neighbourSum(level.matrix[site], &level.x[site], level.stride);
        if (!fromZero && level.inverse[site] > 0) {
          residual += level.b[site] - level.x[site] / level.inverse[site];
        }
        sum[column >> level.shiftX] += residual;
      }
    }
  });

  cycle(depth + 1, true);
  if (static_cast<int>(depth) < kW && level.shiftX + level.shiftY == 2) cycle(depth + 1, false);

  // Red sites are overwritten next, so only black ones need the correction.
  forEachRow(level, [&](int row) {
    const double* correction = &coarse.x[coarse.index(0, row >> level.shiftY)];
    const int first = level.index(0, row);
    // Along a row, black sites all lie in the same corner of their aggregates.
    const bool east = row % 2 == 0;
    const bool north = row % 2 == 1;
    const int acrossX = east ? 1 : -1;
    const int acrossY = north ? coarse.stride : -coarse.stride;
    const double reachX = 0.25 * level.shiftX;
    const double reachY = 0.25 * level.shiftY;
    for (int column = (row + 1) % 2; column < level.columns; column += 2) {
      const auto& coupling = level.matrix[first + column].coupling;
      const double* own = correction + (column >> level.shiftX);
      const double towardX = coupling[east ? kEast : kWest] > 0 ? reachX : 0;
      const double towardY = coupling[north ? kNorth : kSouth] > 0 ? reachY : 0;
      level.x[first + column] +=
          *own + towardX * (own[acrossX] - *own) + towardY * (own[acrossY] - *own);
    }
  });
  smooth(level, 0);
  smooth(level, 1);
}

}  // namespace clinoform
