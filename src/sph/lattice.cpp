#include "sph/lattice.hpp"

#include <cmath>
#include <numbers>
#include <vector>

namespace thalweg::sph {
namespace {

struct Site {
  Point3 offset;
  double value, slope;
};

std::vector<Site> sites_within(KernelKind kind, double support, int dimensions) {
  std::vector<Site> sites;
  const int most = static_cast<int>(support);
  const int most_y = dimensions == 3 ? most : 0;
  with_kernel(kind, [&](auto kernel) {
    for (int z = -most; z <= most; ++z) {
      for (int y = -most_y; y <= most_y; ++y) {
        for (int x = -most; x <= most; ++x) {
          const Point3 offset = as<double>(Vec3<int>{x, y, z});
          const double u = length(offset) / support;
          if (u < 1) sites.push_back({offset, kernel.value(u), kernel.slope(u)});
        }
      }
    }
  });
  return sites;
}

/// The integral of slope(r) r^exponent over the radius.
double radial_moment(KernelKind kind, double support, int exponent) {
  constexpr int steps = 400;
  double sum = 0;
  with_kernel(kind, [&](auto kernel) {
    for (int step = 0; step < steps; ++step) {
      const double u = (step + 0.5) / steps;
      sum += kernel.slope(u) * std::pow(u * support, exponent) * support / steps;
    }
  });
  return sum;
}

}  // namespace

LatticeSums::LatticeSums(KernelKind kernel, double support, int dimensions) {
  const std::vector<Site> sites = sites_within(kernel, support, dimensions);
  for (const Site& site : sites) {
    value += site.value;
    gradient += site.slope * site.offset.x * site.offset.x;
  }
  value = 1 / value;
  gradient = 1 / gradient;
  for (const auto& [offset, unused, slope] : sites) {
    if (length(offset) > 0) laplacian += gradient * slope;
    squared_slopes += std::pow(gradient * slope * length(offset), 2);
  }
  for (int step = 1; step < 100; ++step) {
    double response = 0;
    for (const auto& [offset, unused, slope] : sites)
      response += gradient * slope * offset.x * std::sin(std::numbers::pi * step / 100 * offset.x);
    fastest_mode = max(fastest_mode, response * response);
  }
  // For an attraction f(r), the virial is the integral of r^d f, and the surface tension that of
  // r^(d+1) f times pi/8 in three dimensions and 1/3 in two (Kirkwood and Buff 1949).
  const auto moment = [&](int exponent) {
    return radial_moment(kernel, support, dimensions + exponent);
  };
  cohesion_radius = std::sqrt(moment(3) / moment(1));
  tension = (dimensions == 3 ? std::numbers::pi / 8 : 1.0 / 3) *
            (moment(4) - cohesion_radius * cohesion_radius * moment(2));
}

}  // namespace thalweg::sph
