#include "surface/flood.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <queue>
#include <tuple>
#include <vector>

namespace clinoform {
namespace {

constexpr int kUnreached = std::numeric_limits<int>::max();
constexpr int kMostTurns = 60;

struct Drainage {
  std::vector<int> upward;     // cells, from the outlets up
  std::vector<int> rank;       // each cell's place in that list
  std::vector<int> receiver;   // the cell that it was reached from; itself at an outlet
  std::vector<double> filled;  // the ground with its pits filled
};

Drainage fillPits(const Water& water, std::span<const double> level) {
  const Mesh& mesh = water.mesh;
  Drainage found{.upward = {},
                 .rank = std::vector<int>(mesh.cells(), kUnreached),
                 .receiver = std::vector<int>(mesh.cells(), -1),
                 .filled = {level.begin(), level.end()}};
  // Equal heights leave in the order they came, so that flats drain by the shortest way.
  using Entry = std::tuple<double, int, int>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> shore;
  int arrivals = 0;
  const auto reach = [&](int cell, int from, double height) {
    found.receiver[cell] = from;
    found.filled[cell] = level[cell] > height ? level[cell] : height;
    shore.emplace(found.filled[cell], arrivals++, cell);
  };
  for (int cell = 0; cell < mesh.cells(); ++cell) {
    if (water.seaGate[cell] > 0) reach(cell, cell, 0);
    if (water.openGate[cell] > 0) reach(cell, cell, std::numeric_limits<double>::lowest());
  }
  while (!shore.empty()) {
    const int cell = std::get<2>(shore.top());
    shore.pop();
    found.rank[cell] = static_cast<int>(found.upward.size());
    found.upward.push_back(cell);
    for (int slot = 0; slot < kSlots; ++slot) {
      const int other = mesh.neighbour[Mesh::edge(cell, slot)];
      if (found.receiver[other] < 0) reach(other, cell, found.filled[cell]);
    }
  }
  return found;
}

// What flows out of each cell, m³/yr.
std::vector<double> accumulate(const Water& water, const Drainage& drainage) {
  const Mesh& mesh = water.mesh;
  std::vector<double> flow(mesh.cells());
  for (auto next = drainage.upward.rbegin(); next != drainage.upward.rend(); ++next) {
    const int cell = *next;
    const double stored = water.arrays.depth[cell] * mesh.area[cell] * water.perYear;
    flow[cell] = positive(flow[cell] + stored + water.arrays.recharge[cell] -
                          water.arrays.evaporation[cell]);
    const auto draw = [&](int slot) {
      const size_t edge = Mesh::edge(cell, slot);
      return water.conveyance[edge] *
             positive(drainage.filled[cell] - drainage.filled[mesh.neighbour[edge]]);
    };
    double total = 0;
    for (int slot = 0; slot < kSlots; ++slot) total += draw(slot);
    if (drainage.receiver[cell] == cell) continue;
    if (!(total > 0)) {
      flow[drainage.receiver[cell]] += flow[cell];
      continue;
    }
    for (int slot = 0; slot < kSlots; ++slot) {
      flow[mesh.neighbour[Mesh::edge(cell, slot)]] += flow[cell] * draw(slot) / total;
    }
  }
  return flow;
}

// The head at which a cell passes `flow` to the cells below it. The outflow is convex in the head,
// so Newton's method descends to it safely from above.
double backUp(const Water& water, const Drainage& drainage, int cell, double level, double flow) {
  const Mesh& mesh = water.mesh;
  const int receiver = drainage.receiver[cell];
  const double base = receiver == cell ? drainage.filled[cell] : water.arrays.head[receiver];
  double head = std::max(base, level);
  if (!(flow > 0)) return receiver == cell || water.depth[receiver] > 0 ? head : level;
  double rise = 1e-3;
  bool above = false;
  for (int turn = 0; turn < kMostTurns; ++turn) {
    const double trial = above ? head : head + rise;
    double draining = water.openGate[cell] + water.seaGate[cell] * positive(trial);
    double widening = trial > 0 ? water.seaGate[cell] : 0;
    for (int slot = 0; slot < kSlots; ++slot) {
      const int other = mesh.neighbour[Mesh::edge(cell, slot)];
      if (drainage.rank[other] >= drainage.rank[cell] || !(trial > water.arrays.head[other]))
        continue;
      draining += water.conveyance[Mesh::edge(cell, slot)] * (trial - water.arrays.head[other]);
      widening += water.conveyance[Mesh::edge(cell, slot)];
    }
    const double w = positive(trial - level);
    const double excess = draining * w * std::sqrt(w) - flow;
    if (!above && excess < 0) {
      rise *= 8;
      continue;
    }
    above = true;
    head = trial;
    if (!(excess > 1e-3 * flow)) break;
    head -= excess / (std::sqrt(w) * (1.5 * draining + widening * w));
  }
  return head;
}

}  // namespace

void flood(Water& water, std::span<const double> level) {
  const Drainage drainage = fillPits(water, level);
  const std::vector<double> flow = accumulate(water, drainage);
  for (const int cell : drainage.upward) {
    water.arrays.head[cell] = backUp(water, drainage, cell, level[cell], flow[cell]);
    water.setDepth(cell, water.arrays.head[cell] - level[cell]);
  }
}

}  // namespace clinoform
