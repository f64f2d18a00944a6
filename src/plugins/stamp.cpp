#include <Kokkos_Core.hpp>
#include <thalweg/stamp.hpp>

#include "plugins/catalogue.hpp"

namespace thalweg {

const char* plugin_stamp() { return THALWEG_STAMP; }

}  // namespace thalweg
