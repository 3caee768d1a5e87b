#include "mesh/downhill_order.h"

#include <algorithm>

#include "core/packs.h"

namespace clinoform {

DownhillOrder::DownhillOrder(const Mesh& mesh, ThreadPool& pool)
    : mesh_(mesh),
      pool_(pool),
      // A spare place after each tile lets a cell be queued without a branch.
      cell_(mesh.cells() + mesh.tiles()),
      tile_(mesh.cells()),
      used_(mesh.cells()),
      foreign_(mesh.cells()),
      lower_(mesh.cells()),
      waiting_(mesh.cells()),
      queues_(mesh.tiles()),
      adjacentTiles_(mesh.tiles()) {
  for (int tile = 0; tile < mesh.tiles(); ++tile) {
    std::fill(tile_.begin() + mesh.tileStart[tile], tile_.begin() + mesh.tileStart[tile + 1], tile);
  }
  for (int cell = 0; cell < mesh.cells(); ++cell) {
    for (int slot = 0; slot < kSlots; ++slot) {
      if (const int other = tile_[mesh.neighbour[Mesh::edge(cell, slot)]]; other != tile_[cell]) {
        foreign_[cell] |= 1U << slot;
        std::vector<int>& adjacent = adjacentTiles_[tile_[cell]];
        if (std::ranges::find(adjacent, other) == adjacent.end()) adjacent.push_back(other);
      }
      if (mesh.neighbour[Mesh::edge(cell, slot)] != cell) used_[cell] |= 1U << slot;
    }
  }
  colourTiles();
}

void DownhillOrder::colourTiles() {
  std::vector<size_t> colour;
  for (int tile = 0; tile < mesh_.tiles(); ++tile) {
    size_t own = 0;
    const auto isTaken = [&](int other) { return other < tile && colour[other] == own; };
    while (std::ranges::any_of(adjacentTiles_[tile], isTaken)) ++own;
    colour.push_back(own);
    if (own == tilesByColour_.size()) tilesByColour_.emplace_back();
    tilesByColour_[own].push_back(tile);
  }
}

void DownhillOrder::findSummits(int tile, std::span<const double> level) {
  Queue& queue = queues_[tile];
  const int end = mesh_.tileStart[tile + 1];
  int tail = queue.head = mesh_.tileStart[tile] + tile;
  for (int cell = mesh_.tileStart[tile]; cell < end; ++cell) {
    const double own = level[cell];
    unsigned higher = 0;
    unsigned lower = 0;
    CLINOFORM_UNROLL
    for (int slot = 0; slot < kSlots; ++slot) {
      const double other = level[mesh_.neighbour[Mesh::edge(cell, slot)]];
      higher |= static_cast<unsigned>(isAbove(other, own, slot)) << slot;
      lower |= static_cast<unsigned>(isAbove(own, other, slot ^ 1)) << slot;
    }
    higher &= used_[cell];
    waiting_[cell] = static_cast<uint16_t>(higher);
    lower_[cell] = static_cast<uint16_t>(lower & used_[cell]);
    cell_[tail] = cell;
    tail += static_cast<int>(higher == 0);
  }
  queue.tail = tail;
}

// Depth first, and along rows before across them, so that the order follows memory where it can.
// The stack grows down from the end of the tile's places, and never meets the cells placed.
void DownhillOrder::placeRun(Run& run) {
  Queue& queue = queues_[run.tile];
  const int bottom = mesh_.tileStart[run.tile + 1] + run.tile + 1;
  int* const order = cell_.data();
  uint16_t* const waiting = waiting_.data();
  int placed = queue.head;
  int top = bottom - (queue.tail - queue.head);
  std::copy_backward(order + queue.head, order + queue.tail, order + bottom);
  while (top < bottom) {
    const int cell = order[top++];
    order[placed++] = cell;
    const unsigned lower = lower_[cell];
    const unsigned crossing = lower & foreign_[cell];
    const int* neighbour = &mesh_.neighbour[Mesh::edge(cell, 0)];
    CLINOFORM_UNROLL
    for (int slot = kSlots - 1; slot >= 0; --slot) {
      if ((lower >> slot & 1U) == 0) continue;
      const int other = neighbour[slot];
      if ((crossing >> slot & 1U) != 0) {
        queue.crossings.push_back({other, slot ^ 1});
      } else if ((waiting[other] ^= 1U << (slot ^ 1)) == 0) {
        order[--top] = other;
      }
    }
  }
  run.end = queue.head = queue.tail = placed;
}

void DownhillOrder::sort(std::span<const double> level) {
  pool_.forEach(mesh_.tiles(), [&](int tile) { findSummits(tile, level); });
  runs_.clear();
  ready_.clear();
  for (int tile = 0; tile < mesh_.tiles(); ++tile) {
    if (queues_[tile].head < queues_[tile].tail) ready_.push_back(tile);
  }
  for (int round = 0; !ready_.empty(); ++round) {
    const size_t first = runs_.size();
    for (const int tile : ready_) runs_.push_back({tile, queues_[tile].head, 0, round});
    pool_.forEach(static_cast<int>(ready_.size()), [&](int i) { placeRun(runs_[first + i]); });

    ready_.clear();
    for (size_t run = first; run < runs_.size(); ++run) {
      std::vector<Crossing>& crossings = queues_[runs_[run].tile].crossings;
      for (const auto [cell, slot] : crossings) {
        if ((waiting_[cell] ^= 1U << slot) != 0) continue;
        Queue& queue = queues_[tile_[cell]];
        if (queue.head == queue.tail) ready_.push_back(tile_[cell]);
        cell_[queue.tail++] = cell;
      }
      crossings.clear();
    }
    std::sort(ready_.begin(), ready_.end());
  }
  if (!isShared()) return;
  schedule(downhill_, false);
  schedule(uphill_, true);
}

void DownhillOrder::schedule(TaskGraph& graph, bool uphill) const {
  const int count = static_cast<int>(runs_.size());
  const auto runOf = [&](int task) { return runs_[uphill ? count - 1 - task : task]; };
  // By tile, its last task in the rounds before the one in hand.
  std::vector<int> last(mesh_.tiles(), -1);
  graph.clear();
  for (int task = 0, known = 0; task < count; ++task) {
    const Run run = runOf(task);
    for (; runOf(known).round != run.round; ++known) last[runOf(known).tile] = known;
    graph.add(static_cast<int>(int64_t{run.tile} * pool_.threads() / mesh_.tiles()));
    if (last[run.tile] >= 0) graph.waitFor(last[run.tile]);
    for (const int tile : adjacentTiles_[run.tile]) {
      if (last[tile] >= 0) graph.waitFor(last[tile]);
    }
  }
}

void DownhillOrder::list(std::vector<int>& cells) const {
  cells.clear();
  for (const Run& run : runs_) {
    cells.insert(cells.end(), cell_.begin() + run.begin, cell_.begin() + run.end);
  }
}

}  // namespace clinoform
