#include <algorithm>
#include <cmath>
#include <pugixml.hpp>

#include "flow/readers/formats.hpp"
#include "storage/refusals.hpp"

namespace thalweg {

std::vector<FlowSource> list_pvd(const std::filesystem::path& file) {
  pugi::xml_document document;
  if (const pugi::xml_parse_result parsed = document.load_file(file.c_str()); !parsed)
    refuse_damaged(file, parsed.description());
  std::vector<FlowSource> sources;
  for (const pugi::xml_node entry :
       document.child("VTKFile").child("Collection").children("DataSet")) {
    std::string name = entry.attribute("file").value();
    std::ranges::replace(name, '\\', '/');
    const double time = entry.attribute("timestep").as_double();
    if (!std::isfinite(time)) refuse_damaged(file, "a time is not a number");
    sources.push_back({file.parent_path() / name, {}, time});
  }
  std::ranges::stable_sort(sources, {}, &FlowSource::time);
  if (const auto twice = std::ranges::adjacent_find(sources, {}, &FlowSource::time);
      twice != sources.end()) {
    throw InputError(
        "{}: it lists several files for the time {}. Merge the parts of each time into one file.",
        file.string(), twice->time);
  }
  return sources;
}

}  // namespace thalweg
