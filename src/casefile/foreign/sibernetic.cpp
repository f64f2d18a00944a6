#include "casefile/foreign/sibernetic.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "casefile/foreign/sibernetic_text.hpp"
#include "core/text.hpp"
#include "geometry/combination.hpp"

namespace thalweg {
namespace {

Point3 stood_up(const std::array<double, 4>& theirs) { return {theirs[2], theirs[0], theirs[1]}; }

class Configuration {
 public:
  Configuration(const std::string& text, const std::string& file)
      : text_(text, file),
        particles_(text_["[position]"].rows),
        scale_(text_.parameter("simulationScale", 7.4e-6)),
        spacing_(scale_ * text_.parameter("r0", text_.parameter("h", 3.34) / 2)),
        box_(read_box()) {
    read_particles();
    read_springs();
    read_faces();
  }

  SiberneticScene scene(const std::string& file) {
    SiberneticScene made{
        spacing_,
        text_.parameter("rho0", 1000),
        stood_up({text_.parameter("gravity_x", 0, false), text_.parameter("gravity_y", -9.8, false),
                  text_.parameter("gravity_z", 0, false)}),
        walls(file),
        {file, "sibernetic", {}},
        text_.warnings};
    Box<double> bounds = nowhere;
    for (const auto* group : {&assembly_.elastic, &assembly_.liquid}) {
      for (const sph::SpringAssembly::Particle& one : *group)
        bounds = bounds.with({one.position, one.position});
    }
    made.body.shape = Shape::box(bounds.grown(spacing_ / 2));
    made.body.muscles = muscles_;
    made.body.source = fmt::format(
        "{} elastic, {} liquid and {} boundary particles, {} connection lines and {} triangles",
        format_count(std::ssize(assembly_.elastic)), format_count(std::ssize(assembly_.liquid)),
        format_count(std::ssize(boundary_)), format_count(std::ssize(text_["[connection]"].rows)),
        format_count(std::ssize(assembly_.faces)));
    made.body.assembly = std::move(assembly_);
    return made;
  }

 private:
  enum Kind { liquid = 1, elastic, boundary };

  Point3 position(std::size_t index) const { return scale_ * stood_up(particles_[index].values); }
  int kind(std::size_t index) const {
    return static_cast<int>(clamp(particles_[index].values[3], 0, 4));
  }
  bool is_worm(std::size_t index) const {
    return std::abs(particles_[index].values[3] - 2.15) < 0.1;
  }

  Box<double> read_box() const {
    const auto& [rows, end] = text_["[simulation box]"];
    if (rows.size() != 6)
      text_.refuse(end, fmt::format("[simulation box] has {} numbers, and needs 6", rows.size()));
    const auto corner = [&, &numbers = rows](int first) {
      return scale_ * stood_up({numbers[first].values[0], numbers[first + 2].values[0],
                                numbers[first + 4].values[0]});
    };
    if (Box<double>{corner(0), corner(1)}.is_empty())
      text_.refuse(rows.front().line, "the box is empty");
    return {corner(0), corner(1)};
  }

  void read_particles() {
    const auto& [velocities, end] = text_["[velocity]"];
    if (velocities.size() != particles_.size())
      text_.refuse(end, fmt::format("[velocity] has {} lines for {} particles", velocities.size(),
                                    particles_.size()));
    for (std::size_t index = 0; index < particles_.size(); ++index) {
      const int line = particles_[index].line;
      if (kind(index) < liquid || kind(index) > boundary)
        text_.refuse(line, "a type must be 1 (liquid), 2 (elastic) or 3 (boundary)");
      if (kind(index) == elastic && index != assembly_.elastic.size())
        text_.refuse(line, "elastic particles must come first");
      if (kind(index) == boundary) {
        boundary_.push_back(position(index));
        continue;
      }
      if (!box_.contains(position(index))) text_.refuse(line, "this particle lies outside the box");
      (kind(index) == elastic ? assembly_.elastic : assembly_.liquid)
          .push_back({position(index), stood_up(velocities[index].values)});
    }
    if (boundary_.size() == particles_.size())
      text_.refuse(text_["[position]"].end, "there is no liquid or elastic particle");
  }

  void read_springs() {
    const auto& [rows, end] = text_["[connection]"];
    const std::size_t owners = assembly_.elastic.size();
    if (owners == 0 ? !rows.empty() : rows.empty() || rows.size() % owners != 0)
      text_.refuse(end, fmt::format("[connection] has {} lines, and needs the same number for each "
                                    "of {} elastic particles",
                                    rows.size(), owners));
    const auto springs = std::make_shared<std::vector<std::vector<sph::Spring>>>(owners);
    assembly_.springs_of = [springs](std::int32_t id) { return (*springs)[id]; };
    for (std::size_t owner = 0; owner < owners; ++owner) {
      const std::size_t each = rows.size() / owners;
      for (std::size_t at = owner * each;
           at < (owner + 1) * each && std::trunc(rows[at].values[0]) != -1; ++at)
        (*springs)[owner].push_back(read_spring(owner, rows[at]));
    }
  }

  sph::Spring read_spring(std::size_t owner, const SiberneticText::Row& row) {
    const auto [number, rest, muscle, unused] = row.values;
    if (number < 0 || number >= static_cast<double>(particles_.size()))
      text_.refuse(
          row.line,
          fmt::format(
              "this spring leads to particle {}, which does not exist: they count from 0 to {}",
              std::trunc(number), particles_.size() - 1));
    const auto partner = static_cast<std::size_t>(number);
    if (partner == owner || kind(partner) == liquid)
      text_.refuse(row.line, fmt::format("this spring leads from particle {} to {}", owner,
                                         partner == owner ? "itself" : "a liquid one"));
    if (rest <= 0 || max(scale_ * rest, length(position(partner) - position(owner))) > 8 * spacing_)
      text_.refuse(row.line, "a spring must have a length, of 8 spacings at most");
    if (muscle < 0 || muscle > 1e4)
      text_.refuse(row.line, "a muscle's number must be from 0 to 10,000");
    const double stiffness = text_.parameter("elasticityCoefficient", 3e8) *
                             (is_worm(owner) && is_worm(partner) ? 1 : 0.25);
    sph::Spring spring{static_cast<std::int32_t>(partner), static_cast<float>(scale_ * rest),
                       static_cast<float>(stiffness),
                       static_cast<float>(0.1 / std::sqrt(stiffness)),
                       static_cast<std::int32_t>(muscle) - 1};
    if (spring.muscle >= 0)
      spring.contraction =
          static_cast<float>(text_.parameter("max_muscle_force", 4000) / stiffness);
    muscles_ = max(muscles_, spring.muscle + 1);
    if (kind(partner) == boundary) {
      assembly_.anchors.push_back(position(partner));
      spring.partner = -static_cast<std::int32_t>(assembly_.anchors.size());
    }
    return spring;
  }

  void read_faces() {
    for (const auto& [values, line] : text_["[membranes]"].rows) {
      const Point3 numbers{values[0], values[1], values[2]};
      for (int corner = 0; corner < 3; ++corner) {
        if (numbers[corner] < 0 || numbers[corner] >= static_cast<double>(assembly_.elastic.size()))
          text_.refuse(line,
                       fmt::format("particle {} of this triangle is not among the {} elastic ones",
                                   numbers[corner], assembly_.elastic.size()));
      }
      const sph::Corners& face = assembly_.faces.emplace_back(as<std::int32_t>(numbers));
      if (max(length(position(face.x) - position(face.y)),
              length(position(face.x) - position(face.z))) > 4 * spacing_)
        text_.refuse(line, "this triangle is more than 4 spacings long");
    }
  }

  /// The boundary particles along the box become its wall, half a spacing further in. The others
  /// become a solid around them.
  std::vector<sph::Body> walls(const std::string& file) const {
    std::array<std::vector<double>, 6> depths;
    std::vector<Point3> inner;
    for (const Point3& point : boundary_) {
      const Point3 low = point - box_.low;
      const Point3 high = box_.high - point;
      const std::array gaps{low.x, low.y, low.z, high.x, high.y, high.z};
      const auto side = std::ranges::min_element(gaps) - gaps.begin();
      gaps.at(side) < 0.9 * spacing_ ? depths.at(side).push_back(gaps.at(side))
                                     : inner.push_back(point);
    }
    Box<double> tank = box_;
    for (int side = 0; side < 6; ++side) {
      std::vector<double>& layer = depths.at(side);
      if (layer.empty()) continue;
      std::ranges::sort(layer);
      (side < 3 ? tank.low : tank.high)[side % 3] +=
          (side < 3 ? 1 : -1) * (layer[layer.size() / 2] + spacing_ / 2);
    }
    std::vector<sph::Body> made{{file, "box", Shape::box(tank)}};
    made.front().shape.form.hollow = true;
    if (!inner.empty())
      made.push_back({file, "boundary", around_points(inner, spacing_ / 2, {3, spacing_})});
    return made;
  }

  SiberneticText text_;
  const std::vector<SiberneticText::Row>& particles_;
  double scale_, spacing_;
  Box<double> box_;
  sph::SpringAssembly assembly_;
  std::vector<Point3> boundary_;
  int muscles_ = 0;
};

}  // namespace

SiberneticScene parse_sibernetic(const std::string& text, const std::string& file) {
  return Configuration(text, file).scene(file);
}

}  // namespace thalweg
