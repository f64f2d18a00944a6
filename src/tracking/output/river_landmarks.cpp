#include "tracking/output/river_landmarks.hpp"

#include <algorithm>
#include <set>

namespace thalweg {
namespace {

using Lines = std::vector<Polyline>;

Lines wet_lines(const Transect& section, const FlowMoment& flow) {
  std::vector<Segment> segments;
  for (const auto& [cell, from, run] : section.slices) {
    const Point start = flow.mesh.nodes[flow.mesh.cells[cell].nodes[0]] + from;
    if (flow.is_wet(cell)) segments.push_back({start, start + run});
  }
  return join_segments(segments);
}

Lines drawn_lines(std::vector<Point> outline, bool is_area) {
  if (outline.empty()) return {};
  if (is_area) outline.push_back(outline.front());
  return {outline};
}

Landmark release_landmark(const Release& release, const Timing& time) {
  constexpr std::size_t most_points = 1000;
  const double way = time.direction();
  Landmark landmark{Landmark::Kind::release, release.name,
                    drawn_lines(release.outline, release.place == Place::polygon)};
  Point times{infinity, -infinity};
  std::set<std::pair<double, double>> seen;
  for (const Batch& batch : release.batches) {
    landmark.mass += batch.mass;
    landmark.particles += static_cast<double>(batch.count);
    times = {std::min(times.x, way * batch.time), std::max(times.y, way * batch.until)};
    if (batch.at && seen.size() < most_points && seen.insert({batch.at->x, batch.at->y}).second)
      landmark.parts.push_back({*batch.at});
  }
  landmark.from = way * times.x;
  landmark.until = way * times.y;
  return landmark;
}

}  // namespace

std::vector<Landmark> river_landmarks(const TrackerInput& input) {
  const TrackerSettings& settings = input.settings;
  const River& river = *input.whole;
  const double reach = river.centre_line().length();
  std::vector<Landmark> landmarks;
  std::vector<float> levels;
  std::vector<std::size_t> owners;
  const auto add_section = [&](double distance) {
    levels.push_back(static_cast<float>(clamp(distance, 1e-5 * reach, (1 - 1e-5) * reach)));
    owners.push_back(landmarks.size() - 1);
  };
  for (const Release& release : settings.releases) {
    landmarks.push_back(release_landmark(release, settings.time));
    if (release.place == Place::section) add_section(release.distance);
  }
  for (const Region& station : settings.stations) {
    landmarks.push_back(
        {Landmark::Kind::station, station.name,
         station.disc ? Lines{{station.disc->centre}} : drawn_lines(station.outline, false)});
    if (station.distance) add_section(*station.distance);
  }
  for (const Region& zone : settings.zones)
    landmarks.push_back({Landmark::Kind::zone, zone.name, drawn_lines(zone.outline, true)});
  if (levels.empty()) return landmarks;
  const std::vector<Transect> sections =
      cut_sections(river.mesh(), input.survey.distances, river.connections(), levels);
  const FlowMoment flow = river.reference_moment();
  for (std::size_t index = 0; index < sections.size(); ++index) {
    const Lines lines = wet_lines(sections[index], flow);
    Lines& parts = landmarks[owners[index]].parts;
    parts.insert(parts.begin(), lines.begin(), lines.end());
  }
  return landmarks;
}

}  // namespace thalweg
