#include "surface/block_system.h"

#include <algorithm>
#include <stdexcept>

#include "surface/cell_balance.h"

namespace clinoform {
namespace {

// A cell that lays down and passes on less than this, in metres, does not fix its concentrations.
constexpr double kStagnant = 1e-12;

}  // namespace

BlockSystem::BlockSystem(Transport& transport, int eliminated,
                         const BlockSolverParameters& parameters)
    : transport_(transport),
      lithologyOf_{eliminated},
      entry_(transport.mesh.neighbour.size()),
      rightHandSide_(transport.mobile.size()),
      diffusivity_(transport.mobile.size()),
      released_(transport.mesh.cells()),
      solver_(parameters, transport.pool) {
  if (eliminated < 0 || eliminated >= transport.lithologies) {
    throw std::invalid_argument("the eliminated lithology is out of range");
  }
  for (int i = 0; i < transport.lithologies; ++i) {
    if (i != eliminated) lithologyOf_.push_back(i);
  }

  const Mesh& mesh = transport.mesh;
  std::vector<int>& column = jacobian_.column;
  jacobian_.rows = mesh.cells();
  jacobian_.block = transport.lithologies;
  jacobian_.start.push_back(0);
  for (int cell = 0; cell < mesh.cells(); ++cell) {
    const int* neighbour = &mesh.neighbour[Mesh::edge(cell, 0)];
    column.push_back(cell);
    std::copy_if(neighbour, neighbour + kSlots, std::back_inserter(column),
                 [&](int other) { return other != cell; });
    const auto row = column.begin() + jacobian_.start.back();
    std::sort(row, column.end());
    const auto entryOf = [&](int other) {
      return static_cast<int>(std::find(row, column.end(), other) - column.begin());
    };
    for (int slot = 0; slot < kSlots; ++slot) entry_[Mesh::edge(cell, slot)] = entryOf(neighbour[slot]);
    jacobian_.diagonal.push_back(entryOf(cell));
    jacobian_.start.push_back(static_cast<int>(column.size()));
  }
  jacobian_.value.resize(column.size() * jacobian_.block * jacobian_.block);
}

template <int Count>
void BlockSystem::assembleCells(int begin, int end) {
  const Transport& t = transport_;
  const SurfaceArrays& a = t.arrays;
  CellBalance<Count> balance(t);
  const int count = balance.count();
  const auto blockAt = [&](int entry) {
    return &jacobian_.value[static_cast<size_t>(entry) * count * count];
  };
  // Raising one concentration lowers the eliminated one.
  const auto writeRow = [&](double* block, int equation, double byY, double byFraction) {
    double* row = block + static_cast<size_t>(equation) * count;
    row[0] = byY;
    for (int j = 1; j < count; ++j) row[j] = equation == 0 ? -byFraction : 0;
    if (equation > 0) row[equation] = byFraction;
  };

  for (int cell = begin; cell < end; ++cell) {
    balance.template evaluate<true>(cell);
    const double toMetres = 1 / balance.storage;
    const double limiter = a.limiter[cell];
    const bool limited = a.limited[cell] != 0;
    double* diagonal = blockAt(jacobian_.diagonal[cell]);
    double outflow = 0;
    for (int equation = 0; equation < count; ++equation) {
      const int i = lithologyOf_[equation];
      const double carried = a.fraction[balance.at(cell) + i] * balance.capacity[i] * toMetres;
      const double held = (balance.laid + limiter * balance.capacity[i]) * toMetres;
      outflow += carried;
      writeRow(diagonal, equation, limited ? carried : balance.rise[i] * toMetres,
               held < kStagnant ? 1 : held);
      for (int j = 1; j < count && balance.hasOutlet; ++j) {
        diagonal[equation * count + j] +=
            limiter * balance.exit[i] * toMetres *
            (balance.exitShift[lithologyOf_[j]] - balance.exitShift[lithologyOf_[0]]);
      }
      rightHandSide_[balance.at(cell) + equation] = -balance.residual[i] * toMetres;
      diffusivity_[balance.at(cell) + equation] = t.diffusivity[balance.at(cell) + i];

      for (int slot = 0; slot < kSlots; ++slot) {
        const int other = t.mesh.neighbour[Mesh::edge(cell, slot)];
        if (other == cell) continue;
        const double inflow = balance.inflow[slot][i];
        const double byY = a.limited[other] != 0 ? inflow * a.fraction[balance.at(other) + i]
                                                 : balance.pull[slot][i];
        writeRow(blockAt(entry_[Mesh::edge(cell, slot)]), equation, -byY * toMetres,
                 -inflow * a.limiter[other] * toMetres);
      }
    }

    // Nothing leaves the cell, so it cannot be limited: its first equation becomes δλ = 1 - λ.
    released_[cell] = static_cast<uint8_t>(limited && outflow < kStagnant);
    if (released_[cell] == 0) continue;
    for (int entry = jacobian_.start[cell]; entry < jacobian_.start[cell + 1]; ++entry) {
      std::fill_n(blockAt(entry), count, 0.0);
    }
    diagonal[0] = 1;
    rightHandSide_[balance.at(cell)] = 1 - limiter;
  }
}

void BlockSystem::assemble() {
  withLanes(transport_.lithologies, [&](auto count) {
    transport_.forEachTile([&](int /*tile*/, int begin, int end) { assembleCells<count()>(begin, end); });
  });
}

BlockSolverReport BlockSystem::solve(double tolerance) {
  Transport& t = transport_;
  assemble();
  t.order.sort(t.level);
  t.order.list(downhill_);
  const BlockSolverReport report =
      solver_.solve({jacobian_, rightHandSide_, downhill_, t.arrays.limited, diffusivity_},
                    tolerance, t.arrays.update);
  // An inexact solve must not leave a released cell just short of λ = 1.
  for (int cell = 0; cell < t.mesh.cells(); ++cell) {
    if (released_[cell] != 0) t.arrays.update[t.at(cell)] = 1;
  }
  return report;
}

}  // namespace clinoform
