// A first guess of steady water on rough ground, from which Newton's method can start however dry
// the ground was. Pits are filled by the priority flood of Barnes et al. (2014), the recharge is
// accumulated down the filled surface, and each cell's depth is then found from its outlet upward.
#pragma once

#include <span>

#include "surface/water.h"

namespace clinoform {

// Sets the heads. Cells from which no water can leave the map keep theirs.
void flood(Water& water, std::span<const double> level);

}  // namespace clinoform
