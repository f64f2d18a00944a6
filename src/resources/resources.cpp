#include "resources/resources.hpp"

#include <algorithm>

#define THALWEG_RESOURCE(index, path)                                                   \
  asm(".pushsection .rodata\nthalweg_begin" #index ": .incbin \"" THALWEG_ROOT "/" path \
      "\"\nthalweg_end" #index ":\n.popsection");                                       \
  extern "C" __attribute__((visibility("hidden"))) const char thalweg_begin##index[],   \
      thalweg_end##index[];
#include "resources.inc"
#undef THALWEG_RESOURCE

namespace thalweg {

const std::map<std::string, std::string_view>& resources() {
  static const std::map<std::string, std::string_view> all{
#define THALWEG_RESOURCE(index, path) {path, {thalweg_begin##index, thalweg_end##index}},
#include "resources.inc"
  };
  return all;
}

std::string filled_resource(const std::string& path,
                            const std::map<std::string, std::string>& fillings) {
  std::string text;
  for (std::string_view rest = resources().at(path); !rest.empty();) {
    const auto found = std::ranges::find_if(
        fillings, [&](const auto& filling) { return rest.starts_with(filling.first); });
    const bool is_filled = found != fillings.end();
    text += is_filled ? found->second : rest.substr(0, 1);
    rest.remove_prefix(is_filled ? found->first.size() : 1);
  }
  return text;
}

}  // namespace thalweg
