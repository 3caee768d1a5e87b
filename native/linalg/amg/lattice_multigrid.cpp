#include "linalg/amg/lattice_multigrid.h"

#include <algorithm>
#include <cstdint>

#include "core/packs.h"

namespace clinoform {
namespace {

constexpr int kSitesPerTask = 2048;
constexpr double kLongestAspect = 1.5;
enum Colour : int { kRed, kBlack };
enum Side : int { kWest, kEast, kSouth, kNorth };
// A fixed value lies half a site away, so merging sites weakens a coupling to it by less than a
// half.
constexpr float kDirichletKept = 0.7F;
constexpr float kDivertedKept = 0.6F;
constexpr float kTiny = 1e-30F;

inline double neighbourSum(const std::array<float, 4>& coupling, const double* x, int stride) {
  return (coupling[kWest] * x[-1] + coupling[kEast] * x[1]) +
         (coupling[kSouth] * x[-stride] + coupling[kNorth] * x[stride]);
}

// Calls visit(site, column) on a row's sites of one colour.
template <class Level, class Visit>
CLINOFORM_INLINE void forColour(const Level& level, int row, Colour colour, const Visit& visit) {
  const auto [begin, end] = level.spans[row];
  const int first = level.index(0, row);
  for (int column = begin + ((begin + row + colour) & 1); column < end; column += 2)
    visit(first + column, column);
}

template <class Level>
void smooth(Level& level, int row, Colour colour) {
  const int stride = level.stride;
  forColour(level, row, colour, [&](int site, int /*column*/) {
    const auto& own = level.sites[site];
    level.x[site] =
        (level.b[site] + neighbourSum(own.coupling, &level.x[site], stride)) * own.inverse;
  });
}

}  // namespace

LatticeMultigrid::Level::Level(int width, int height)
    : columns(width),
      rows(height),
      stride(width + 2),
      matrix(static_cast<size_t>(stride) * (height + 2)),
      sites(matrix.size()),
      spans(height),
      b(matrix.size()),
      x(matrix.size()) {}

LatticeMultigrid::LatticeMultigrid(const LatticeParameters& parameters, ThreadPool& pool)
    : pool_(pool), conservative_(parameters.conservative) {
  auto [columns, rows, aspect, conservative] = parameters;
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

// Takes three stages down the rows together, so that each row is fetched once. A stage needs the
// one before it on the rows to either side. Threads take bands of rows, then the seams between
// them.
template <class First, class Second, class Third>
void LatticeMultigrid::pipeline(const Level& level, const First& first, const Second& second,
                                const Third& third) {
  // Rows go in the groups that are merged, since those write to one coarse row.
  const int groups = (level.rows + level.shiftY) >> level.shiftY;
  const auto apply = [&](const auto& stage, int group) {
    const int end = std::min(level.rows, (group + 1) << level.shiftY);
    for (int row = group << level.shiftY; row < end; ++row) stage(row);
  };
  constexpr int kLeastBand = 6;
  const int most = std::min(groups / kLeastBand, level.rows * level.columns / kSitesPerTask);
  const int bands = pool_.threads() == 1 ? 1 : std::clamp(most, 1, 4 * pool_.threads());
  const auto startOf = [&](int band) { return static_cast<int>(int64_t{groups} * band / bands); };
  pool_.forEach(bands, [&](int band) {
    const int begin = startOf(band);
    const int end = startOf(band + 1);
    const auto isInside = [&](int group, int margin) {
      return group >= begin + (band > 0 ? margin : 0) &&
             group < end - (band + 1 < bands ? margin : 0);
    };
    for (int group = begin; group < end + 2; ++group) {
      if (isInside(group, 0)) apply(first, group);
      if (isInside(group - 1, 1)) apply(second, group - 1);
      if (isInside(group - 2, 2)) apply(third, group - 2);
    }
  });
  pool_.forEach(bands - 1, [&](int band) {
    const int seam = startOf(band + 1);
    for (int group = seam - 1; group < seam + 1; ++group) apply(second, group);
    for (int group = seam - 2; group < seam + 2; ++group) apply(third, group);
  });
}

void LatticeMultigrid::coarsen(const Level& fine, Level& coarse, int row) const {
  const std::array<int, 4> toward{-1, 1, -fine.stride, fine.stride};
  const ptrdiff_t east = fine.shiftX;
  const ptrdiff_t north = static_cast<ptrdiff_t>(fine.shiftY) * fine.stride;
  for (int column = 0; column < coarse.columns; ++column) {
    const Row* corner = &fine.matrix[fine.index(column << fine.shiftX, row << fine.shiftY)];
    // The coupling across one side, from its first site and any that lies `along` it.
    const auto across = [&](Side side, const Row* part, ptrdiff_t along, int merged) {
      const auto of = [&](const Row* site) {
        const float own = site->coupling[side];
        const float diffusive =
            conservative_ && own > 0 ? std::min(own, site[toward[side]].coupling[side ^ 1]) : own;
        return own - diffusive * 0.5F * static_cast<float>(merged);
      };
      return along == 0 ? of(part) : of(part) + of(part + along);
    };
    const auto total = [&](float Row::*term) {
      const auto line = [&](const Row* part) {
        return east == 0 ? part->*term : part->*term + part[1].*term;
      };
      return north == 0 ? line(corner) : line(corner) + line(corner + north);
    };
    coarse.matrix[coarse.index(column, row)] = {
        .coupling = {across(kWest, corner, north, fine.shiftX),
                     across(kEast, corner + east, north, fine.shiftX),
                     across(kSouth, corner, east, fine.shiftY),
                     across(kNorth, corner + north, east, fine.shiftY)},
        .mass = total(&Row::mass),
        .dirichlet = kDirichletKept * total(&Row::dirichlet),
        .diverted = kDivertedKept * total(&Row::diverted)};
  }
}

void LatticeMultigrid::prepare(Level& level, int row) const {
  const std::array<int, 4> toward{-1, 1, -level.stride, level.stride};
  Span span{level.columns, 0};
  for (int column = 0, site = level.index(0, row); column < level.columns; ++column, ++site) {
    const Row* entries = &level.matrix[site];
    // Summed in double precision, or a stiff row would lose its mass.
    double diagonal = static_cast<double>(entries->mass) + entries->dirichlet + entries->diverted;
    for (int side = kWest; side <= kNorth; ++side)
      diagonal +=
          conservative_ ? entries[toward[side]].coupling[side ^ 1] : entries->coupling[side];
    level.sites[site] = {entries->coupling, diagonal > 0 ? 1 / diagonal : 0};
    level.x[site] = 0;
    if (diagonal > 0) span = {std::min(span.begin, column), column + 1};
  }
  level.spans[row] = span;

  // Along a row, black sites all lie in the same corner of their aggregates. Each weights the
  // neighbouring aggregates by its couplings to them.
  const bool southEast = row % 2 == 0;
  forColour(level, row, kBlack, [&](int site, int /*column*/) {
    Site& own = level.sites[site];
    const auto weight = [&](int out, int merged) {
      const float outward = own.coupling[out];
      return 0.5F * static_cast<float>(merged) * outward /
             (outward + std::max(outward, own.coupling[out ^ 1]) + kTiny);
    };
    own.acrossX = weight(southEast ? kEast : kWest, level.shiftX);
    own.acrossY = weight(southEast ? kSouth : kNorth, level.shiftY);
  });
}

void LatticeMultigrid::setup() {
  for (size_t depth = 0; depth < levels_.size(); ++depth) {
    Level& level = levels_[depth];
    if (depth > 0) forEachRow(level, [&](int row) { coarsen(levels_[depth - 1], level, row); });
    forEachRow(level, [&](int row) { prepare(level, row); });
  }
}

// After one sweep from zero, only red sites have a residual, and it all comes from their
// neighbours.
void LatticeMultigrid::descend(Level& fine, Level& coarse) {
  const auto startRed = [&](int row) {
    forColour(fine, row, kRed, [&](int site, int /*column*/) {
      fine.x[site] = fine.b[site] * fine.sites[site].inverse;
    });
  };
  const auto restrictResidual = [&](int row) {
    double* sum = &coarse.b[coarse.index(0, row >> fine.shiftY)];
    if ((row & fine.shiftY) == 0) std::fill_n(sum, coarse.columns, 0.0);
    forColour(fine, row, kRed, [&](int site, int column) {
      sum[column >> fine.shiftX] +=
          neighbourSum(fine.sites[site].coupling, &fine.x[site], fine.stride);
    });
  };
  pipeline(
      fine, startRed, [&](int row) { smooth(fine, row, kBlack); }, restrictResidual);
}

// Red sites are overwritten next, so only black ones need the correction.
void LatticeMultigrid::ascend(const Level& coarse, Level& fine) {
  const auto interpolate = [&](int row) {
    const double* correction = &coarse.x[coarse.index(0, row >> fine.shiftY)];
    const int besideX = row % 2 == 0 ? 1 : -1;
    const int besideY = row % 2 == 0 ? -coarse.stride : coarse.stride;
    forColour(fine, row, kBlack, [&](int site, int column) {
      const double* own = correction + (column >> fine.shiftX);
      fine.x[site] += *own + fine.sites[site].acrossX * (own[besideX] - *own) +
                      fine.sites[site].acrossY * (own[besideY] - *own);
    });
  };
  pipeline(
      fine, interpolate, [&](int row) { smooth(fine, row, kRed); },
      [&](int row) { smooth(fine, row, kBlack); });
}

void LatticeMultigrid::cycle() {
  const size_t coarsest = levels_.size() - 1;
  for (size_t depth = 0; depth < coarsest; ++depth) descend(levels_[depth], levels_[depth + 1]);
  smooth(levels_[coarsest], 0, kRed);
  for (size_t depth = coarsest; depth-- > 0;) ascend(levels_[depth + 1], levels_[depth]);
}

}  // namespace clinoform
