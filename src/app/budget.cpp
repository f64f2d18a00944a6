#include "app/budget.hpp"

#include <cmath>

#include "app/output_folder.hpp"
#include "core/error.hpp"
#include "core/system.hpp"
#include "core/text.hpp"
#include "postprocess/postprocess.hpp"
#include "tracking/frame_layout.hpp"
#include "tracking/tracker.hpp"

namespace thalweg {
namespace {

double output_bytes(const Study& study, bool postprocess) {
  const FrameLayout layout = tracker_layout(study.settings.tracker.particles());
  const auto frames = static_cast<double>(study.settings.frames.count());
  const auto nodes =
      static_cast<double>(study.river.mesh.nodes.size() * std::max(study.river.flow.levels, 1));
  return frames * layout.bytes_in_frame() + 24 * nodes +
         (postprocess ? postprocessed_bytes(frames, static_cast<double>(layout.columns), nodes)
                      : 0);
}

}  // namespace

void require_room(const Communicator& world, const Study& study, const RunOptions& options) {
  constexpr double most_on_a_rank = 4e9;  // a rank sorts its own particles by 32-bit indices
  const std::int64_t particles = study.settings.tracker.particles();
  const double share = std::ceil(static_cast<double>(particles) / world.size());
  const double memory = share * bytes_per_tracer + tracker_fixed_bytes(study.river);
  const double disk = output_bytes(study, options.postprocess);
  const int neighbours = world.ranks_on_this_node();
  world.together([&] {
    if (world.is_root()) {
      fmt::print("memory     {} a rank, on {}\n",
                 format_bytes(memory + static_cast<double>(peak_memory())), world.size());
      fmt::print("output     {} in {} frames\n", format_bytes(disk),
                 format_count(study.settings.frames.count()));
    }
    const double free = std::min({available_memory() / neighbours, available_address_space(),
                                  most_on_a_rank * bytes_per_tracer});
    if (memory > free) {
      throw InputError(
          "{}: {} particles need {} of memory on each of {} ranks, and each can have {}. Lower the "
          "count under releases, or run on more nodes.",
          study.settings.file, format_count(particles), format_bytes(memory), world.size(),
          format_bytes(free));
    }
    if (!world.is_root()) return;
    if (const double space = room_for_results(options.folder); disk > space) {
      throw InputError(
          "{}: {} frames of {} particles need {} of disk space, and {} has {}. Raise output.every, "
          "lower the count under releases, or write elsewhere with -o.",
          study.settings.file, format_count(study.settings.frames.count()), format_count(particles),
          format_bytes(disk), options.folder.string(), format_bytes(space));
    }
  });
}

}  // namespace thalweg
