#include "app/budget.hpp"

#include <cmath>

#include "app/output_folder.hpp"
#include "core/error.hpp"
#include "core/system.hpp"
#include "core/text.hpp"
#include "postprocess/postprocess.hpp"
#include "tracking/output/frame_layout.hpp"
#include "tracking/tracker.hpp"

namespace thalweg {
namespace {

double output_bytes(const Study& study, bool postprocess) {
  const TrackerSettings& tracker = study.settings.tracker;
  const River& river = study.input.river;
  const FileLayout layout = tracker_layout(tracker, river);
  const auto frames = static_cast<double>(study.settings.frames.count());
  const auto nodes = static_cast<double>(river.mesh().nodes.size() * std::max(river.levels(), 1));
  const double columns = tracker.output.positions ? static_cast<double>(layout.columns) : 0;
  // Particles' positions are close to random, and deflate saves about half.
  const double particle_file =
      layout.bytes(frames) * (layout.compression > 0 ? 0.5 : 1) + 24 * nodes;
  const double maps =
      tracker.output.maps ? 16 * frames * static_cast<double>(river.mesh().source_cells()) : 0;
  const double derived = postprocessed_bytes(frames, columns, nodes) + maps +
                         (layout.wants_vtp ? 1.4 * layout.bytes(frames) : 0);
  const double checkpoint =
      static_cast<double>(tracker.particles()) * (study.input.bytes_per_particle() - sorting_bytes);
  return particle_file + (postprocess ? derived : 0) +
         (study.settings.checkpoint.at_end ? checkpoint : 0);
}

}  // namespace

void require_room(const Communicator& world, const Study& study, const RunOptions& options) {
  constexpr double most_on_a_rank = 4e9;  // a rank sorts its own particles by 32-bit indices
  const std::int64_t particles = study.settings.tracker.particles();
  const double share = std::ceil(static_cast<double>(particles) / world.size());
  const double memory = share * study.input.bytes_per_particle() + study.input.fixed_bytes();
  const double disk = output_bytes(study, options.postprocess);
  const int neighbours = world.ranks_on_this_node();
  world.together([&] {
    if (world.is_root()) {
      fmt::print("memory     {} a rank, on {}\n",
                 format_bytes(memory + static_cast<double>(peak_memory())), world.size());
      fmt::print("output     {} in {} frames\n", format_bytes(disk),
                 format_count(study.settings.frames.count()));
    }
    const bool has_series =
        !study.settings.tracker.stations.empty() || !study.settings.tracker.zones.empty();
    const double free = std::min({available_memory() / neighbours, available_address_space(),
                                  most_on_a_rank * study.input.bytes_per_particle()});
    if (memory > free) {
      throw InputError(
          "{}: {} particles need {} of memory on each of {} ranks, and each can have {}. Lower the "
          "count under releases, {}or run on more nodes.",
          study.settings.file, format_count(particles), format_bytes(memory), world.size(),
          format_bytes(free), has_series ? "raise output.stations_every, " : "");
    }
    if (!world.is_root()) return;
    if (const double space = room_for_results(options.folder); disk > space) {
      throw InputError(
          "{}: {} frames of {} particles need {} of disk space, and {} has {}. Raise output.every "
          "or output.stride, "
          "lower the count under releases, or write elsewhere with -o.",
          study.settings.file, format_count(study.settings.frames.count()), format_count(particles),
          format_bytes(disk), options.folder.string(), format_bytes(space));
    }
  });
}

}  // namespace thalweg
