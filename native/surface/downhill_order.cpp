#include "surface/downhill_order.h"

#include <algorithm>

namespace clinoform {

DownhillOrder::DownhillOrder(const Mesh& mesh, ThreadPool& pool)
    : mesh_(mesh),
      pool_(pool),
      // A spare place after each tile lets a cell be queued without a branch.
      cell_(mesh.cells() + mesh.tiles()),
      tile_(mesh.cells()),
      foreign_(mesh.cells()),
      lower_(mesh.cells()),
      waiting_(mesh.cells()),
      queues_(mesh.tiles()) {
  for (int tile = 0; tile < mesh.tiles(); ++tile) {
    std::fill(tile_.begin() + mesh.tileStart[tile], tile_.begin() + mesh.tileStart[tile + 1], tile);
  }
  for (int cell = 0; cell < mesh.cells(); ++cell) {
    for (int slot = 0; slot < kSlots; ++slot) {
      if (tile_[mesh.neighbour[Mesh::edge(cell, slot)]] != tile_[cell]) foreign_[cell] |= 1U << slot;
    }
  }
}

void DownhillOrder::findSummits(int tile, std::span<const double> level) {
  Queue& queue = queues_[tile];
  const int end = mesh_.tileStart[tile + 1];
  int tail = queue.head = mesh_.tileStart[tile] + tile;
  for (int cell = mesh_.tileStart[tile]; cell < end; ++cell) {
    int higher = 0;
    unsigned lower = 0;
    for (int slot = 0; slot < kSlots; ++slot) {
      const int other = mesh_.neighbour[Mesh::edge(cell, slot)];
      higher += static_cast<int>(isAbove(level[other], other, level[cell], cell));
      lower |= static_cast<unsigned>(isAbove(level[cell], cell, level[other], other)) << slot;
    }
    waiting_[cell] = higher;
    lower_[cell] = static_cast<uint16_t>(lower);
    cell_[tail] = cell;
    tail += static_cast<int>(higher == 0);
  }
  queue.tail = tail;
}

void DownhillOrder::drain(Run& run) {
  Queue& queue = queues_[run.tile];
  int head = queue.head;
  int tail = queue.tail;
  for (; head < tail; ++head) {
    const int cell = cell_[head];
    const unsigned lower = lower_[cell];
    const unsigned foreign = foreign_[cell];
    const int* neighbour = &mesh_.neighbour[Mesh::edge(cell, 0)];
    for (int slot = 0; slot < kSlots; ++slot) {
      const int other = neighbour[slot];
      const int down = static_cast<int>(lower >> slot & 1U);
      if ((foreign >> slot & 1U) != 0) {
        if (down != 0) queue.crossings.push_back(other);
        continue;
      }
      const int waiting = waiting_[other] -= down;
      cell_[tail] = other;
      tail += down & static_cast<int>(waiting == 0);
    }
  }
  run.end = queue.head = queue.tail = tail;
}

void DownhillOrder::sort(std::span<const double> level) {
  pool_.forEach(mesh_.tiles(), [&](int tile) { findSummits(tile, level); });
  runs_.clear();
  roundStart_.assign(1, 0);
  ready_.clear();
  for (int tile = 0; tile < mesh_.tiles(); ++tile) {
    if (queues_[tile].head < queues_[tile].tail) ready_.push_back(tile);
  }
  while (!ready_.empty()) {
    const int first = roundStart_.back();
    for (const int tile : ready_) runs_.push_back({tile, queues_[tile].head, 0});
    roundStart_.push_back(static_cast<int>(runs_.size()));
    pool_.forEach(static_cast<int>(ready_.size()), [&](int i) { drain(runs_[first + i]); });

    ready_.clear();
    for (size_t run = first; run < runs_.size(); ++run) {
      std::vector<int>& crossings = queues_[runs_[run].tile].crossings;
      for (const int cell : crossings) {
        if (--waiting_[cell] > 0) continue;
        Queue& queue = queues_[tile_[cell]];
        if (queue.head == queue.tail) ready_.push_back(tile_[cell]);
        cell_[queue.tail++] = cell;
      }
      crossings.clear();
    }
    std::sort(ready_.begin(), ready_.end());
  }
}

void DownhillOrder::list(std::vector<int>& cells) const {
  cells.clear();
  for (const Run& run : runs_) {
    cells.insert(cells.end(), cell_.begin() + run.begin, cell_.begin() + run.end);
  }
}

}  // namespace clinoform
