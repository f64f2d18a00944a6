#include <fmt/format.h>

#include "app/commands.hpp"
#include "postprocess/postprocess.hpp"

namespace thalweg {

void post_command(const Communicator& world, const std::filesystem::path& folder) {
  world.on_root([&] {
    const Postprocessed done = postprocess(folder);
    if (done.frames < done.planned_frames) {
      fmt::print("frames     {} of {} are whole; the run did not finish\n", done.frames,
                 done.planned_frames);
    }
    fmt::print("ParaView   open {} in {}\n", fmt::join(done.descriptors, ", "), folder.string());
    fmt::print("           or all at once: paraview --script={}\n",
               (folder / paraview_script_name).string());
  });
}

}  // namespace thalweg
