#include "surface/solvers/thickness_preconditioner.h"

#include <cmath>

namespace clinoform {

ThicknessPreconditioner::ThicknessPreconditioner(Transport& transport)
    : transport_(transport),
      multigrid_({.columns = transport.mesh.columns,
                  .rows = transport.mesh.rows,
                  .aspect = transport.mesh.aspect,
                  .conservative = false},
                 transport.pool),
      rowScale_(transport.mesh.cells()),
      columnScale_(transport.mesh.cells()),
      byHead_(transport.coupled() ? transport.mesh.cells() * kStencilSize : 0) {
  const Mesh& mesh = transport.mesh;
  for (const int site : mesh.site) {
    site_.push_back(multigrid_.index(site % mesh.columns, site / mesh.columns));
  }
}

template <class Shape>
void ThicknessPreconditioner::scaleColumnsOf(int begin, int end) {
  const Transport& t = transport_;
  for (int cell = begin; cell < end; ++cell) {
    typename Shape::Pack gravity{};
    typename Shape::Pack waterDriven{};
    for (int i = 0; i < static_cast<int>(t.count<Shape>()) / Shape::kWidth; ++i) {
      gravity += Shape::load(t.gravity.blend(), i) * t.read<Shape>(cell, kDiffusivity, i);
      if constexpr (Shape::kWet) {
        waterDriven +=
            Shape::load(t.waterDriven->blend(), i) * t.read<Shape>(cell, kWaterDiffusivity, i);
      }
    }
    double typical = sum(gravity);
    if constexpr (Shape::kWet) {
      // A geometric mean that leans to the water's, since rivers are the stiff part.
      const double byWater = sum(waterDriven);
      typical = typical > 0 && byWater > 0
                    ? byWater * std::sqrt(std::sqrt(std::sqrt(typical / byWater)))
                    : typical + byWater;
    }
    columnScale_[cell] = 1 / (typical + 1e-9);
  }
}

void ThicknessPreconditioner::scaleColumns(int begin, int end) {
  transport_.withLayout([&]<class Shape>(Shape) { scaleColumnsOf<Shape>(begin, end); });
}

double ThicknessPreconditioner::divertedShare(int cell, int slot) const {
  const Transport& t = transport_;
  const auto drop = [&](int toward) {
    const size_t edge = Mesh::edge(cell, toward);
    return t.mesh.transmissibility[edge] *
           positive(t.level[cell] - t.level[t.mesh.neighbour[edge]]);
  };
  const double all = drop(0) + drop(1) + drop(2) + drop(3);
  return all > 0 ? 1 - drop(slot) / all : 1;
}

void ThicknessPreconditioner::setUp(bool classical) {
  useClassical_ = classical;
  if (!classical) return multigrid_.setup();
  if (!classical_)
    classical_ = std::make_unique<ClassicalCycle>(transport_.mesh, site_, multigrid_);
  classical_->setup();
}

void ThicknessPreconditioner::cycle(std::span<const double> residual,
                                    std::span<const double> head) {
  Transport& t = transport_;
  t.forEachTile([&](int /*tile*/, int begin, int end) {
    double* b = multigrid_.rightHandSide().data();
    for (int cell = begin; cell < end; ++cell) b[site_[cell]] = residual[cell] * rowScale_[cell];
    for (int cell = begin; cell < end && !byHead_.empty(); ++cell) {
      const float* byHead = &byHead_[cell * kStencilSize];
      double fromWater = byHead[kSlots] * head[cell];
      for (int slot = 0; slot < kSlots; ++slot) {
        fromWater -= byHead[slot] * head[t.mesh.neighbour[Mesh::edge(cell, slot)]];
      }
      b[site_[cell]] -= fromWater * rowScale_[cell];
    }
  });
  if (useClassical_) {
    classical_->cycle();
  } else {
    multigrid_.cycle();
  }
}

void ThicknessPreconditioner::read(int begin, int end, std::span<double> change) {
  const double* x = multigrid_.solution().data();
  for (int cell = begin; cell < end; ++cell) change[cell] = x[site_[cell]] * columnScale_[cell];
}

}  // namespace clinoform
