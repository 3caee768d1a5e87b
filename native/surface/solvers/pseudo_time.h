// The passes over the cells that pseudo-transient continuation needs. Its loop is in
// lib/simulators/surface/solvers/pseudo-transient.ts.
#pragma once

#include <span>

#include "surface/solvers/block_solver.h"
#include "surface/transport/transport.h"

namespace clinoform {

// While it lives, the linear systems are those of a step of pseudo-time.
class InertiaScope {
 public:
  InertiaScope(Transport& transport, std::span<const double> inertia) : transport_(transport) {
    transport.inertia = inertia;
  }
  ~InertiaScope() { transport_.inertia = {}; }
  InertiaScope(const InertiaScope&) = delete;
  InertiaScope& operator=(const InertiaScope&) = delete;

 private:
  Transport& transport_;
};

// What each cell receives and neither keeps nor passes on, in metres over the step.
void writeSurplus(Transport& transport, std::span<double> surplus);

// Writes the same correction as ReducedSystem, by factorising the system of all unknowns.
BlockSolverReport solveDirectly(Transport& transport, int eliminated);

// Shortens each cell's correction of Δh until it changes the cell's own balance by no more than the
// linear system expects. A cell that rises out of the sea otherwise overshoots by the ratio of its
// diffusivities.
void shortenCorrection(Transport& transport);

}  // namespace clinoform
