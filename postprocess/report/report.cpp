#include "postprocess/report/report.hpp"

#include <fstream>

#include "core/version.hpp"
#include "postprocess/report/parts.hpp"
#include "resources/resources.hpp"

namespace thalweg {
namespace report {
namespace {

/// The first, the last, and evenly between.
Frames frames_to_show(std::int64_t all) {
  const std::int64_t stride = (all - 2) / (most_frames - 1) + 1;
  Frames frames;
  for (std::int64_t frame = 0; frame < all - 1; frame += stride) frames.push_back(frame);
  frames.push_back(all - 1);
  return frames;
}

Json landmarks(const RunFacts& facts, const ResultGrid& grid) {
  Json marks = Json::array();
  for (const Landmark& landmark : facts.landmarks) {
    Json outline = Json::array();
    const std::size_t count = landmark.outline.size();
    const std::size_t kept = min<std::size_t>(count, 50);
    for (std::size_t index = 0; index < kept; ++index) {
      const Point& point = landmark.outline[index * (count - 1) / (kept - 1)];
      outline.push_back({rounded(point.x, 10), rounded(point.y, 10)});
    }
    if (const std::optional<double> distance = landmark.distance) {
      const double* nearest = grid.sections.data();
      for (std::size_t at = 0; at < grid.sections.size(); at += 4) {
        if (std::abs(grid.sections[at + 3] - *distance) < std::abs(nearest[3] - *distance))
          nearest = &grid.sections[at];
      }
      outline.push_back({nearest[0], nearest[1]});
    }
    marks.push_back({{"name", shortened(landmark.name, 60)}, {"outline", outline}});
  }
  return marks;
}

Json water_scene(const Result& result, const Frames& frames, const RunFacts& facts, double bytes) {
  Json scene = bodies(result, frames);
  scene["cloud"] = particle_cloud(result, frames, facts, bytes);
  scene["spacing"] = facts.spacing;
  scene["dimensions"] = facts.dimensions;
  return scene;
}

/// Without its tables, which the CSV files have too.
Json run_summary(const std::filesystem::path& file) {
  Json summary = Json::parse(std::ifstream(file), nullptr, false);
  if (!summary.is_object()) return Json::object();
  summary.erase("stations");
  summary.erase("zones");
  summary.erase("exits");
  Json warnings = Json::array();
  for (const Json& text : summary.value("warnings", Json::array())) {
    if (warnings.size() < 20) warnings.push_back(shortened(text.get<std::string>(), 500));
  }
  summary["warnings"] = warnings;
  return summary;
}

Json all_data(const std::filesystem::path& folder, const Result& result, const RunFacts& facts) {
  const std::optional<Result> fluid = fluid_in(folder);
  const Result& water = fluid ? *fluid : result;
  const Frames frames = frames_to_show(min(std::ssize(result.times), std::ssize(water.times)));
  const ResultGrid grid = ResultGrid::read(result.file);
  std::string text = result.file.text("case");
  while (embedded(text).size() > 400'000) text = shortened(text, text.size() / 2);
  Json data{
      {"format_version", format_version},
      {"title", std::filesystem::weakly_canonical(folder / "x").parent_path().filename().string()},
      {"version", result.file.text("thalweg_version")},
      {"method", shortened(facts.method)},
      {"frames", result.times.size()},
      {"planned_frames", result.planned_frames},
      {"case", text},
      {"curves", curves(folder)},
      {"stations", rows(folder / "stations.csv")},
      {"exits", rows(folder / "exits.csv")},
      {"zones", rows(folder / "zones.csv")}};
  for (const std::int64_t frame : frames) data["times"].push_back(result.times[frame]);
  const double bytes = fluid ? cloud_bytes / 2 : cloud_bytes;
  if (facts.is_sph || fluid) data["water"] = water_scene(water, frames, facts, bytes);
  if (result.columns == 0 && result.maps.empty()) return data;
  data["profile"] = profile(result, grid, frames);
  if (facts.is_sph) return data;
  data["river"] = {{"bed", bed(grid)},
                   {"landmarks", landmarks(facts, grid)},
                   {"cloud", result.columns > 0 ? particle_cloud(result, frames, facts, bytes)
                                                : cell_cloud(result, grid, frames, bytes)}};
  return data;
}

}  // namespace
}  // namespace report

std::string report_page(const std::filesystem::path& folder, const Result& result,
                        const RunFacts& facts, const std::filesystem::path& summary) {
  const std::string parts = "postprocess/report/page/";
  report::Json data = report::all_data(folder, result, facts);
  data["summary"] = report::run_summary(summary);
  std::string scripts;
  for (const char* name : {"common.js", "chart.js", "river.js", "water.js", "page.js"})
    scripts += resources().at(parts + name);
  return filled_resource(parts + "page.html",
                         {{"@VERSION@", std::to_string(format_version)},
                          {"/*STYLE*/", std::string(resources().at(parts + "page.css"))},
                          {"/*SCRIPTS*/", scripts},
                          {"@DATA@", report::embedded(data)}});
}

bool is_our_report(const std::filesystem::path& file) {
  std::string head(300, ' ');
  std::ifstream(file).read(head.data(), std::ssize(head));
  return head.find(R"(<meta name="generator" content="Thalweg")") != std::string::npos;
}

}  // namespace thalweg
