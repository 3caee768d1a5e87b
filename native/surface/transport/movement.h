// Which cells have moved during a step's iterations. A limited cell is solved exactly by a
// relaxation, and stays solved until it or a neighbour moves, or what comes from above changes.
// Passes skip such cells, which often cover half the map.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "core/packs.h"
#include "mesh/mesh.h"

namespace clinoform {

class Movement {
 public:
  enum Flag : uint8_t {
    kMoved = 1,        // free, or moved since the start of the last relaxation
    kMovedBefore = 2,  // to be looked at by the coming relaxation, with its neighbours
    kSolved = 4,       // by the relaxation under way, so that lower neighbours must follow
  };

  explicit Movement(const Mesh& mesh) : mesh_(mesh), flags_(mesh.cells(), kMoved) {}

  void markAll() { std::ranges::fill(flags_, kMoved); }
  uint8_t& operator[](int cell) { return flags_[cell]; }

  // The flags of a cell and of its neighbours, together.
  [[nodiscard]] CLINOFORM_INLINE unsigned around(int cell) const {
    const int* neighbour = &mesh_.neighbour[Mesh::edge(cell, 0)];
    const uint8_t* flags = flags_.data();
    return flags[cell] | flags[neighbour[0]] | flags[neighbour[1]] | flags[neighbour[2]] |
           flags[neighbour[3]];
  }
  // Limited, and solved since it or a neighbour last moved.
  [[nodiscard]] CLINOFORM_INLINE bool isBalanced(int cell) const {
    return (flags_[cell] & kMoved) == 0 && (around(cell) & kMoved) == 0;
  }

 private:
  const Mesh& mesh_;
  std::vector<uint8_t> flags_;
};

}  // namespace clinoform
