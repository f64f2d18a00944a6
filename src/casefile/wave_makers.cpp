#include <cmath>

#include "casefile/scene_reading.hpp"

namespace thalweg {

Oscillation read_oscillation(const Section& section, const sph::Settings& settings,
                             double usual_ramp) {
  Oscillation wave;
  wave.period = section.require("period", "1.5").positive();
  wave.phase = degree * section.get("phase", "0").number();
  wave.start = section.get("start", fmt::format("{}", settings.frames.start)).number();
  wave.ramp = section.get("ramp", fmt::format("{}", usual_ramp * wave.period)).non_negative();
  wave.stop = endless;
  if (const auto stop = section.find("stop")) {
    wave.stop = stop->number();
    if (wave.stop <= wave.start)
      stop->expected(fmt::format("later than the start, {} s", wave.start));
  }
  return wave;
}

Motion read_wave_maker(const Entry& entry, bool is_flap, Point3& pivot,
                       const sph::Settings& settings) {
  const std::string own_size = is_flap ? "angle" : "stroke";
  std::vector<std::string> keys{own_size,    "height", "depth", "period", "phase",
                                "direction", "start",  "stop",  "ramp"};
  if (is_flap) keys.insert(keys.end(), {"hinge", "hinge_height"});
  const Section section = entry.section(keys);
  const Oscillation wave = read_oscillation(section, settings, 1);
  Point3 way{1, 0, 0};
  if (const auto direction = section.find("direction")) {
    way = read_direction(*direction, settings.dimensions);
    if (way.z != 0) direction->refuse("must be level.");
  }
  if (is_flap)
    pivot = read_vector(section.require("hinge", settings.dimensions == 2 ? "[0, 0]" : "[0, 0, 0]"),
                        settings.dimensions);

  double amplitude = 0;
  if (section.one_of({own_size, "height"}) == own_size) {
    amplitude = section.require(own_size, "").positive() * (is_flap ? degree : 0.5);
  } else {
    const Entry height = section.require("height", "0.1");
    if (settings.gravity.z >= 0)
      height.refuse(fmt::format("needs gravity. Give the '{}' instead.", own_size));
    const double depth = section.require("depth", "0.5").positive();
    const double number = wave_number(wave.period, depth, -settings.gravity.z);
    amplitude = height.positive() / 2 / piston_gain(number, depth);
    if (is_flap) {
      const Entry above_bed = section.get("hinge_height", "0");
      const double arm = depth - above_bed.non_negative();
      if (arm <= 0) above_bed.expected("less than the depth");
      amplitude = std::atan(height.positive() / 2 / flap_gain(number, depth, arm) / arm);
    }
  }
  return harmonic(
      is_flap ? Displacement{{}, amplitude * cross({0, 0, 1}, way)} : Displacement{amplitude * way},
      wave);
}

}  // namespace thalweg
