#pragma once

#include "sph/soft/soft_matter.hpp"

namespace thalweg::sph {

/// Of each muscle, from 0 to 1.
std::vector<float> activation_at(const Settings& settings, const SoftMatter& matter, double time);

/// The speed that soft bodies may reach by their muscles, and by springs that start stretched.
double speed_by_springs(const Settings& settings, const SoftMatter& matter);

}  // namespace thalweg::sph
