// How far the cells are from balance, in metres of sediment over the step.
#pragma once

#include <span>

#include "surface/transport.h"

namespace clinoform {

struct Imbalance {
  double norm = 0;     // l2, over cells and lithologies
  double largest = 0;  // the worst cell's sum over lithologies, less round-off; may be infinite
  int cell = 0;
};

Imbalance measureImbalance(Transport& transport);

// `residual` is [cell][lithology].
void writeResidual(const Transport& transport, std::span<double> residual);

}  // namespace clinoform
