// An order in which every cell follows its higher neighbours, found in linear time.
//
// The order comes in rounds. A round holds one run of cells from each of several tiles, and its runs
// never touch each other, so threads can share a round and get the bits that one thread would.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "linalg/thread_pool.h"
#include "surface/mesh.h"

namespace clinoform {

// Equal levels are ordered by index, so that every edge has a direction.
inline bool isAbove(double level, int cell, double otherLevel, int other) {
  return static_cast<bool>(static_cast<int>(level > otherLevel) |
                           (static_cast<int>(level == otherLevel) & static_cast<int>(cell < other)));
}

class DownhillOrder {
 public:
  // Places `begin` to `end` of the order, all in one tile.
  struct Run {
    int tile;
    int begin;
    int end;
  };

  DownhillOrder(const Mesh& mesh, ThreadPool& pool);

  void sort(std::span<const double> level);

  // Places are numbered from 0 to here; a few between tiles stay empty.
  [[nodiscard]] int places() const { return static_cast<int>(cell_.size()); }
  [[nodiscard]] int cellAt(int place) const { return cell_[place]; }

  template <class Visit>
  void forEachRun(const Visit& visit) const {
    for (size_t round = 0; round + 1 < roundStart_.size(); ++round) {
      const Run* runs = &runs_[roundStart_[round]];
      pool_.forEach(roundStart_[round + 1] - roundStart_[round], [&](int i) { visit(runs[i]); });
    }
  }

  // The same from the last round to the first; the visitor walks each run backward.
  template <class Visit>
  void forEachRunUphill(const Visit& visit) const {
    for (size_t round = roundStart_.size(); round-- > 1;) {
      const Run* runs = &runs_[roundStart_[round - 1]];
      pool_.forEach(roundStart_[round] - roundStart_[round - 1], [&](int i) { visit(runs[i]); });
    }
  }

  // The whole order, without its gaps.
  void list(std::vector<int>& cells) const;

 private:
  struct alignas(64) Queue {
    int head = 0;
    int tail = 0;
    std::vector<int> crossings;  // lower neighbours in other tiles, not yet told
  };

  void findSummits(int tile, std::span<const double> level);
  void drain(Run& run);

  const Mesh& mesh_;
  ThreadPool& pool_;
  std::vector<int> cell_;
  std::vector<int> tile_;
  std::vector<uint16_t> foreign_;  // bits of the slots that lead to another tile
  std::vector<uint16_t> lower_;    // bits of the slots that lead down
  std::vector<int> waiting_;       // higher neighbours not yet placed
  std::vector<Queue> queues_;
  std::vector<Run> runs_;
  std::vector<int> roundStart_;
  std::vector<int> ready_;
};

}  // namespace clinoform
