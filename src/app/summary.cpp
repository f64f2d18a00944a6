#include "app/summary.hpp"

#include <nlohmann/json.hpp>

#include "core/runtime.hpp"
#include "core/system.hpp"
#include "core/version.hpp"

namespace thalweg {

void write_summary(const Communicator& world, const std::filesystem::path& folder,
                   const RunState& state) {
  const std::int64_t memory = world.sum(peak_memory());
  const auto largest = static_cast<std::int64_t>(world.max(static_cast<double>(peak_memory())));
  world.on_root([&] {
    const Census& census = state.census;
    nlohmann::ordered_json particles{{"released", 0}};
    std::int64_t released = 0;
    for (const auto& [fate, count] : census.fates) {
      particles[fate] = count;
      released += count;
    }
    particles["released"] = released;
    const nlohmann::ordered_json summary{{"format_version", format_version},
                                         {"thalweg_version", program_version()},
                                         {"status", state.status},
                                         {"back_end", Runtime::describe()},
                                         {"ranks", world.size()},
                                         {"threads", Runtime::threads()},
                                         {"time", state.time},
                                         {"frames", state.frames},
                                         {"steps", census.steps},
                                         {"particle_steps", census.particle_steps},
                                         {"migrations", census.migrated},
                                         {"seconds",
                                          {{"setup", state.seconds.setup},
                                           {"stepping", state.seconds.stepping},
                                           {"output", state.seconds.output},
                                           {"postprocess", state.seconds.postprocess},
                                           {"total", state.seconds.total()}}},
                                         {"peak_memory_bytes", memory},
                                         {"largest_rank_memory_bytes", largest},
                                         {"particles", particles},
                                         {"unreleased", census.unreleased}};
    write_text_file(folder / summary_file_name, summary.dump(2) + "\n");
  });
}

}  // namespace thalweg
