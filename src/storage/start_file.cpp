#include "storage/start_file.hpp"

#include <algorithm>
#include <cmath>

#include "core/error.hpp"
#include "core/system.hpp"
#include "storage/hdf5.hpp"

namespace thalweg {

StartFile::StartFile(std::filesystem::path file, std::optional<std::int64_t> wanted_frame) try
    : path(std::move(file)) {
  require_readable(path, "particle file");
  const h5::File result = h5::File::open(path);
  const std::vector<double> times = result.dataset("coordinates/time").read_all<double>();
  const auto whole =
      std::find_if(times.begin(), times.end(), [](double at) { return std::isnan(at); }) -
      times.begin();
  frame = wanted_frame.value_or(whole - 1);
  if (frame < 0 || frame >= whole) {
    throw InputError("{}: it has {} whole frames, counted from 0, and so no frame {}.",
                     path.string(), whole, frame);
  }
  time = times[frame];
  columns = result.dataset("coordinates/x").shape().back();
  positions({columns - 1, columns});
} catch (const Failure& failure) {
  throw InputError("{} Give a particles.h5 that holds positions.", failure.what());
}

std::vector<Vec3<double>> StartFile::positions(Range wanted) const {
  const h5::File file = h5::File::open(path);
  const auto read = [&](const char* name) {
    return file.dataset(name).read<double>({{frame, wanted.begin}, {1, wanted.size()}});
  };
  const std::vector<double> x = read("coordinates/x");
  const std::vector<double> y = read("coordinates/y");
  const std::vector<double> z = read("coordinates/z");
  std::vector<Vec3<double>> points;
  for (std::size_t index = 0; index < x.size(); ++index)
    points.push_back({x[index], y[index], z[index]});
  return points;
}

}  // namespace thalweg
