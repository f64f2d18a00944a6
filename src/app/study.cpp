#include "app/study.hpp"

#include <fmt/format.h>

namespace thalweg {

std::unique_ptr<Study> read_study(const Communicator& world, const RunOptions& options, int ranks) {
  Case settings =
      world.make([&] { return read_case(options.case_file, options.overrides, ranks); });
  const bool is_sph = settings.sph.has_value();
  return (is_sph ? sph_study : river_study)(world, std::move(settings));
}

void print_note(const std::string& text) { fmt::print("           {}\n", text); }

}  // namespace thalweg
