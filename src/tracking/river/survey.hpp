#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "flow/river.hpp"
#include "parallel/communicator.hpp"
#include "tracking/river/cell_mixing.hpp"
#include "tracking/river/gauging.hpp"
#include "tracking/settings.hpp"

namespace thalweg {

/// An edge by which particles may leave.
struct ExitEdge {
  std::int32_t cell, opening;
  Point from, to;
};

struct NamedOpening {
  std::string name;
  Point place;
  bool is_main_exit;  ///< the river's outlet, or its inlet in a backward run
};

/// What is learnt by reading and balancing every snapshot of a run before it starts. That also
/// finds a damaged file at once, and not hours in. The readers share the work.
struct RiverSurvey {
  RiverSurvey() = default;
  /// Collective among the readers.
  RiverSurvey(const Communicator& communicator, const River& river,
              const TrackerSettings& settings);

  // Only during the set-up of a reader.
  std::vector<std::int32_t> wet_cells;     ///< at any time of the run
  std::vector<CornerDistances> distances;  ///< if the case has stations, or a release by distance

  std::int64_t wet_sources = 0;  ///< the file's cells among the wet ones
  /// Of each snapshot's content; zero for one that the run does not need.
  std::vector<std::int64_t> fingerprints;
  std::vector<std::vector<StationDischarge>> discharges;  ///< by station, and by window of the run
  std::vector<double> station_distances, station_senses;  ///< as in StationPlace
  std::vector<Disc> station_discs;  ///< of each station, although only a point has one
  std::vector<NamedOpening> openings;
  std::vector<ExitEdge> exit_edges;  ///< in the order of their cells
  WaterBalance water;                ///< its mean over the run
  MeanMixing mixing;                 ///< on rank 0, in the reference snapshot
  double mean_speed = 0;
  std::vector<std::string> warnings;
};

std::int64_t fingerprint_of(const Mesh& mesh);
/// Of what the steering file says.
std::int64_t fingerprint_of(const Connections& connections);

}  // namespace thalweg
