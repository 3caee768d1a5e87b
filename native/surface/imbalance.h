// How far the cells are from balance, in metres over the step.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

#include "mesh/mesh.h"

namespace clinoform {

// Terms of a balance are trusted to this share of their size.
constexpr double kRoundOff = 2e-15;
// A whole balance, which sums many of them, is trusted to this share.
constexpr double kBalanceRoundOff = 16 * kRoundOff;

struct Imbalance {
  double squares = 0;        // over cells and equations
  double largest = 0;        // in one cell, less round-off; may be infinite
  int cell = 0;              // where that is
  double tileMean = 0;       // the largest mean over a tile, sign and all, less round-off
  double largestChange = 0;  // the largest change of thickness, to judge the others by
  // For water, in m³/yr: the signed sum, in which the fluxes' round-off cancels, and what moves.
  double net = 0;
  double turnover = 0;

  void noteCell(double size, int where) {
    if (size <= largest) return;
    largest = std::isnan(size) ? std::numeric_limits<double>::infinity() : size;
    cell = where;
  }

  void add(const Imbalance& part) {
    squares += part.squares;
    net += part.net;
    turnover += part.turnover;
    tileMean = std::max(tileMean, part.tileMean);
    largestChange = std::max(largestChange, part.largestChange);
    noteCell(part.largest, part.cell);
  }
};

// Gathers measure(first cell, end cell) over the tiles, in a fixed order.
template <class Measure>
Imbalance measureTiles(const Mesh& mesh, ThreadPool& pool, const Measure& measure) {
  std::vector<Imbalance> byTile(mesh.tiles());
  forEachTile(mesh, pool,
              [&](int tile, int begin, int end) { byTile[tile] = measure(begin, end); });
  Imbalance whole;
  for (const Imbalance& part : byTile) whole.add(part);
  return whole;
}

}  // namespace clinoform
