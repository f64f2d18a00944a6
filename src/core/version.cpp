#include "core/version.hpp"

namespace thalweg {

const char* program_version() { return THALWEG_VERSION; }

}  // namespace thalweg
