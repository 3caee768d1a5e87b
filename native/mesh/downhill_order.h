// An order in which every cell follows its higher neighbours, found in linear time.
//
// The order comes in rounds. A round holds one run of cells from each of several tiles, and its
// runs never touch each other, so threads get the bits that one thread would. A run starts as soon
// as the earlier ones of its own tile and of the tiles beside it are done.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "core/task_graph.h"
#include "core/thread_pool.h"
#include "mesh/mesh.h"

namespace clinoform {

// Whether the neighbour in `slot` stands above a cell. Between equal levels the one to the west or
// south does, so that every edge has a direction and no path returns.
inline bool isAbove(double neighbour, double own, int slot) {
  return slot % 2 == 0 ? neighbour >= own : neighbour > own;
}

class DownhillOrder {
 public:
  // Places `begin` to `end` of the order, all in one tile.
  struct Run {
    int tile;
    int begin;
    int end;
    int round;
  };

  DownhillOrder(const Mesh& mesh, ThreadPool& pool);

  void sort(std::span<const double> level);

  // Places are numbered from 0 to here; a few between tiles stay empty.
  [[nodiscard]] int places() const { return static_cast<int>(cell_.size()); }
  [[nodiscard]] int cellAt(int place) const { return cell_[place]; }
  // A cell far enough ahead in the run for its data to arrive in time, if it is asked for now.
  [[nodiscard]] int cellAhead(int place, const Run& run) const {
    return cell_[std::min(place + 6, run.end - 1)];
  }
  [[nodiscard]] int tileOf(int cell) const { return tile_[cell]; }
  // Whether the neighbour in `slot` comes after the cell.
  [[nodiscard]] bool leadsDown(int cell, int slot) const {
    return (lower_[cell] >> slot & 1U) != 0;
  }

  template <class Visit>
  void forEachRun(const Visit& visit) const {
    if (!isShared()) {
      for (const Run& run : runs_) visit(run);
      return;
    }
    downhill_.run(pool_, [&](int task) { visit(runs_[task]); });
  }

  // The same from the last run to the first; the visitor walks each run backward.
  template <class Visit>
  void forEachRunUphill(const Visit& visit) const {
    if (!isShared()) {
      for (size_t run = runs_.size(); run-- > 0;) visit(runs_[run]);
      return;
    }
    uphill_.run(pool_, [&](int task) { visit(runs_[runs_.size() - 1 - task]); });
  }

  // Visits each tile's places as one run. Tiles that touch never go at the same time, and take
  // turns in a way that has nothing to do with their heights.
  template <class Visit>
  void forEachTileApart(const Visit& visit) const {
    for (const std::vector<int>& tiles : tilesByColour_) {
      pool_.forEach(static_cast<int>(tiles.size()), [&](int i) {
        const int tile = tiles[i];
        visit(Run{tile, mesh_.tileStart[tile] + tile, mesh_.tileStart[tile + 1] + tile, 0});
      });
    }
  }

  // The whole order, without its gaps.
  void list(std::vector<int>& cells) const;

 private:
  struct Crossing {
    int cell;
    int slot;
  };
  struct alignas(64) Queue {
    int head = 0;
    int tail = 0;
    std::vector<Crossing> crossings;  // lower neighbours in other tiles, not yet updated
  };

  [[nodiscard]] bool isShared() const { return pool_.threads() > 1 && mesh_.tiles() > 1; }
  void schedule(TaskGraph& graph, bool uphill) const;
  void colourTiles();
  void findSummits(int tile, std::span<const double> level);
  void placeRun(Run& run);

  const Mesh& mesh_;
  ThreadPool& pool_;
  std::vector<int> cell_;
  std::vector<int> tile_;
  // A bit for each slot that is used, that leads to another tile, that leads down, and that leads
  // up to a cell not yet placed.
  std::vector<uint16_t> used_;
  std::vector<uint16_t> foreign_;
  std::vector<uint16_t> lower_;
  std::vector<uint16_t> waiting_;
  std::vector<Queue> queues_;
  std::vector<Run> runs_;
  std::vector<std::vector<int>> adjacentTiles_;
  std::vector<std::vector<int>> tilesByColour_;
  mutable TaskGraph downhill_;
  mutable TaskGraph uphill_;
  std::vector<int> ready_;
};

}  // namespace clinoform
