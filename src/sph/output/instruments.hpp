#pragma once

// What each kind of gauge measures.

#include <functional>
#include <vector>

#include "sph/output/probes.hpp"
#include "storage/table.hpp"

namespace thalweg::sph {

struct Instrument {
  using Values = std::vector<double>;

  std::vector<Table::Column> columns;
  std::function<Values(const std::vector<Reading>&, const std::vector<Load>&)> measure;
};

/// Adds any probe that it needs.
Instrument instrument_for(const Gauge& gauge, const Fluid& fluid, Probes& probes);

}  // namespace thalweg::sph
