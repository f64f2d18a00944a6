#include "app/study.hpp"

#include <fmt/format.h>

#include "app/river_study.hpp"
#include "app/sph_study.hpp"

namespace thalweg {

std::unique_ptr<Study> read_study(const Communicator& world, const RunOptions& options, int ranks) {
  Case settings =
      world.make([&] { return read_case(options.case_file, options.overrides, ranks); });
  if (settings.window) return window_study(world, settings);
  if (settings.sph) return std::make_unique<SphStudy>(world, std::move(settings));
  return std::make_unique<RiverStudy>(world, std::move(settings));
}

void print_note(const std::string& text) { fmt::print("           {}\n", text); }

}  // namespace thalweg
