#include "addon/surface_setup.h"

#include <array>
#include <utility>

#include "addon/arguments.h"
#include "addon/solver_choices.h"

namespace clinoform {
namespace {

constexpr int kMostThreads = 256;
constexpr int kLongestRestart = 10000;
constexpr int kMostFill = 100;

constexpr std::array kSedimentArrays{"origin",     "erodible",   "supply",        "outlet",
                                     "change",     "limiter",    "fraction",      "limited",
                                     "correction", "production", "accommodation", "producedShare"};
constexpr std::array kWaterArrays{"head",        "headRemainder", "depth",        "recharge",
                                  "evaporation", "discharge",     "unitDischarge"};

Mesh meshFrom(const Napi::Object& mesh) {
  return {.neighbour = vectorFrom<int32_t>(mesh, "neighbour"),
          .transmissibility = vectorFrom<double>(mesh, "transmissibility"),
          .area = vectorFrom<double>(mesh, "area"),
          .tileStart = vectorFrom<int32_t>(mesh, "tileStart"),
          .site = vectorFrom<int32_t>(mesh, "site"),
          .columns = integerFrom(mesh.Get("columns"), "columns", 1, kLargestInteger),
          .rows = integerFrom(mesh.Get("rows"), "rows", 1, kLargestInteger),
          .aspect = numberFrom(mesh.Get("aspect"), "aspect", 0, kLargest)};
}

Diffusivity diffusivityFrom(const Napi::Object& law) {
  std::vector<double> marine = vectorFrom<double>(law, "marine");
  DepthProfile profile;
  if (const Napi::Value given = law.Get("profile"); !given.IsUndefined()) {
    const Napi::Object pieces = objectFrom(given, "profile");
    profile = {vectorFrom<double>(pieces, "depths"), vectorFrom<double>(pieces, "terms"),
               static_cast<int>(marine.size())};
  }
  return {vectorFrom<double>(law, "continental"), std::move(marine), std::move(profile)};
}

StreamPowerParameters streamPowerFrom(const Napi::Object& law) {
  const auto positiveNumber = [&](const char* name) {
    return numberFrom(law.Get(name), name, 1 / kLargest, kLargest);
  };
  return {.referenceDischarge = positiveNumber("referenceDischarge"),
          .referenceSlope = positiveNumber("referenceSlope"),
          .dischargeExponent = vectorFrom<double>(law, "dischargeExponent"),
          .slopeExponent = vectorFrom<double>(law, "slopeExponent")};
}

std::vector<LooseGrains> grainsFrom(const Napi::Object& lists) {
  const std::vector<double> surface = vectorFrom<double>(lists, "surface");
  const auto alike = [&](const char* name) {
    return vectorFrom<double>(lists, name, surface.size());
  };
  const std::vector<double> perDepth = alike("perDepth");
  const std::vector<double> perStress = alike("perStress");
  const std::vector<double> density = alike("density");
  std::vector<LooseGrains> grains(surface.size());
  for (size_t i = 0; i < grains.size(); ++i) {
    grains[i] = {.law = {.surface = surface[i], .perDepth = perDepth[i], .perStress = perStress[i]},
                 .density = density[i]};
  }
  return grains;
}

Erodibility erodibilityFrom(const Napi::Value& value) {
  const Napi::Object factors = objectFrom(value, "erodibility");
  return {.deposits = numberFrom(factors.Get("deposits"), "deposits", 0, kLargest),
          .substrate = numberFrom(factors.Get("substrate"), "substrate", 0, kLargest),
          .lithologies = vectorFrom<double>(factors, "lithologies")};
}

}  // namespace

TransportSetup transportSetupFrom(const Napi::Object& setup) {
  const Napi::Value scheme = objectFrom(setup.Get("solver"), "solver").Get("scheme");
  TransportSetup found{
      .mesh = meshFrom(objectFrom(setup.Get("mesh"), "mesh")),
      .gravity = diffusivityFrom(setup),
      .basement = vectorFrom<double>(setup, "basement"),
      .solidShare = vectorFrom<double>(setup, "solidShare"),
      .semiImplicit = choiceFrom(scheme, "scheme", {"implicit", "semi-implicit"}) == 1,
      .slopeExponent = numberFrom(setup.Get("slopeExponent"), "slopeExponent", 1, kLargest),
      .threads = integerFrom(setup.Get("threads"), "threads", 1, kMostThreads),
      .waterDriven = {},
      .water = {},
      .streamPower = {}};
  if (const Napi::Value given = setup.Get("water"); !given.IsUndefined()) {
    const Napi::Object water = objectFrom(given, "water");
    found.waterDriven = diffusivityFrom(water);
    const int coupling =
        choiceFrom(water.Get("coupling"), "coupling", {"implicit", "sequential", "routed"});
    found.water = {.chezy = numberFrom(water.Get("chezy"), "chezy", 1 / kLargest, kLargest),
                   .coupled = coupling == 0,
                   .routed = coupling == 2,
                   .border = vectorFrom<uint8_t>(water, "border"),
                   .firstSeaEdge = vectorFrom<int>(water, "firstSeaEdge")};
    if (const Napi::Value law = water.Get("streamPower"); !law.IsUndefined()) {
      found.streamPower = streamPowerFrom(objectFrom(law, "streamPower"));
    }
  }
  return found;
}

ProcessSetup processSetupFrom(const Napi::Object& setup) {
  const Napi::Object given = objectFrom(setup.Get("processes"), "processes");
  ProcessSetup found;
  found.grains = grainsFrom(objectFrom(given.Get("grains"), "grains"));
  found.waterDensity = numberFrom(given.Get("waterDensity"), "waterDensity", 0, kLargest);
  found.compacts = given.Get("compacts").ToBoolean();
  found.weighs = given.Get("weighs").ToBoolean();
  found.maxLayers = integerFrom(setup.Get("maxLayers"), "maxLayers", 0, kLargestInteger);
  if (const Napi::Value value = given.Get("erodibility"); !value.IsUndefined()) {
    const Napi::Object sides = objectFrom(value, "erodibility");
    found.erodibility = {erodibilityFrom(sides.Get("continental")),
                         erodibilityFrom(sides.Get("marine"))};
  }
  if (const Napi::Value value = given.Get("weakness"); !value.IsUndefined()) {
    const Napi::Object sides = objectFrom(value, "weakness");
    found.weakness = {vectorFrom<double>(sides, "continental"),
                      vectorFrom<double>(sides, "marine")};
  }
  return found;
}

BlockSolverParameters parametersFrom(const Napi::Object& solver) {
  return {.method = static_cast<LinearMethod>(
              choiceFrom(solver.Get("linear"), "linear", linearMethodNames())),
          .decoupling = static_cast<Decoupling>(
              choiceFrom(solver.Get("decoupling"), "decoupling", decouplingNames())),
          .concentrations = static_cast<SecondStage>(
              choiceFrom(solver.Get("concentrations"), "concentrations", secondStageNames())),
          .restart = integerFrom(solver.Get("restart"), "restart", 1, kLongestRestart),
          .maxIterations = integerFrom(solver.Get("maxLinearIterations"), "maxLinearIterations", 1,
                                       kLargestInteger),
          .krylov = static_cast<Krylov>(choiceFrom(solver.Get("krylov"), "krylov", krylovNames())),
          .fill = integerFrom(solver.Get("fill"), "fill", 0, kMostFill)};
}

SharedArrays::SharedArrays(const Napi::Object& setup) {
  const auto keep = [this](const Napi::Object& owner, const auto& names) {
    const Napi::Object arrays = objectFrom(owner.Get("arrays"), "arrays");
    for (const char* name : names)
      arrays_.push_back(Napi::Persistent(objectFrom(arrays.Get(name), name)));
  };
  keep(setup, kSedimentArrays);
  if (const Napi::Value water = setup.Get("water"); !water.IsUndefined()) {
    keep(objectFrom(water, "water"), kWaterArrays);
  }
}

void SharedArrays::bind(Transport& transport) const {
  const size_t cells = transport.mesh.cells();
  size_t index = 0;
  const auto next = [&]<class T>(std::span<T>& span, size_t length) {
    const char* name = index < kSedimentArrays.size()
                           ? kSedimentArrays[index]
                           : kWaterArrays[index - kSedimentArrays.size()];
    span = spanFrom<T>(arrays_.at(index++).Value(), name, length);
  };
  SurfaceArrays& a = transport.arrays;
  next(a.origin, cells);
  next(a.erodible, cells);
  next(a.supply, cells * transport.lithologies);
  next(a.outlet, cells);
  next(a.change, cells);
  next(a.limiter, cells);
  next(a.fraction, cells * transport.lithologies);
  next(a.limited, cells);
  next(a.correction, transport.unknowns());
  const bool produces = !spanFrom<double>(arrays_.at(index).Value(), "production").empty();
  next(a.production.potential, produces ? a.supply.size() : 0);
  next(a.production.accommodation, produces ? cells : 0);
  next(a.production.producedShare, produces ? cells : 0);
  if (!transport.water) return;
  WaterArrays& w = transport.water->arrays;
  for (auto* span : {&w.head, &w.headRemainder, &w.depth, &w.recharge, &w.evaporation, &w.discharge,
                     &w.unitDischarge}) {
    next(*span, cells);
  }
}

}  // namespace clinoform
