#include "storage/cgns_particles.hpp"

#include <algorithm>
#include <map>

#include "core/text.hpp"
#include "storage/cgns_tree.hpp"
#include "storage/refusals.hpp"

namespace thalweg::cgns {
namespace {

/// Programs spell the standard's VelocityX as VELOCITY_X, and so on.
std::string plain(const std::string& name) {
  std::string letters = lower_case(name);
  std::erase_if(letters,
                [](char letter) { return letter == '_' || letter == '-' || letter == ' '; });
  return letters;
}

class Zone {
 public:
  Zone(Node root, Node base, Node zone)
      : root_(std::move(root)), base_(std::move(base)), zone_(std::move(zone)) {
    const std::vector<double> size = zone_.numbers();
    if (size.size() != 1 || !(size[0] >= 0 && size[0] < 1e18))
      refuse_damaged(root_.file(), zone_.path() + " has no particle count");
    count = static_cast<std::int64_t>(size[0]);
    for (const Node& steps : base_.children("BaseIterativeData_t")) {
      if (const auto values = steps.find("TimeValues")) times_ = values->numbers();
    }
    for (const Node& steps : zone_.children("ParticleIterativeData_t")) {
      if (const auto names = steps.find("ParticleCoordinatesPointers"))
        coordinates_ = names->texts(longest_name);
      if (const auto names = steps.find("ParticleSolutionPointers"))
        solutions_ = names->texts(longest_name);
    }
  }

  std::string name() const { return zone_.name(); }
  std::string full_name() const { return zone_.path().substr(1); }

  std::int64_t frames() const {
    return std::max<std::int64_t>({1, std::ssize(coordinates_), std::ssize(solutions_)});
  }

  /// A zone without pointers shows the last of the base's times.
  double time(std::int64_t frame) const {
    return std::ssize(times_) == frames() ? times_[frame] : times_.empty() ? 0 : times_.back();
  }

  std::string family() const {
    for (const Node& name : zone_.children("FamilyName_t")) {
      for (const std::string& text : name.texts()) return text;
    }
    return "";
  }

  /// Those with a value for each particle.
  std::vector<Node> fields(std::int64_t frame) const {
    std::vector<Node> solutions;
    if (frame >= std::ssize(solutions_)) {
      solutions = zone_.children("ParticleSolution_t");
    } else if (solutions_[frame] != "Null" && !solutions_[frame].empty()) {
      solutions = {zone_.require(solutions_[frame], "which its pointers name")};
    }
    std::vector<Node> arrays;
    for (const Node& solution : solutions) {
      if (solution.find("PointList") || solution.find("PointRange")) continue;
      for (const Node& array : solution.children("DataArray_t")) {
        if (array.size() == count) arrays.push_back(array);
      }
    }
    return arrays;
  }

  ParticleSet open(std::int64_t frame) const {
    if (count == 0) throw InputError("{}: {} holds no particle.", file(), full_name());
    const std::string why = "and so no positions of these particles";
    const Node place = zone_.require(
        frame < std::ssize(coordinates_) ? coordinates_[frame] : "ParticleCoordinates", why);
    const std::vector<double> dimensions = base_.numbers();
    ParticleSet set;
    set.count = count;
    set.time = time(frame);
    set.is_flat = dimensions.size() == 2 && dimensions[1] == 2;
    const std::vector<Node> arrays = fields(frame);
    const auto field = [&](const std::string& wanted) {
      const auto found =
          std::ranges::find(arrays, wanted, [](const Node& array) { return plain(array.name()); });
      return found == arrays.end() ? ParticleSet::Reader<double>() : reader_of(*found);
    };
    Vec3<ParticleSet::Reader<double>> position;
    Vec3<ParticleSet::Reader<double>> velocity;
    for (int axis = 0; axis < (set.is_flat ? 2 : 3); ++axis) {
      position[axis] = reader_of(place.require(fmt::format("Coordinate{}", "XYZ"[axis]), why));
      velocity[axis] = field(fmt::format("velocity{}", "xyz"[axis]));
    }
    set.positions = joined_components(position);
    if (velocity.x || velocity.y || velocity.z) set.velocities = joined_components(velocity);
    // Other programs' pressures may be absolute.
    if (base_.find("thalweg_version")) set.pressures = field("pressure");
    return set;
  }

  std::int64_t count = 0;

 private:
  std::string file() const { return root_.file().string(); }

  /// Of a length or a speed, from the units of the array or of the nearest node above it.
  double metres_in(const Node& array) const {
    static const std::map<std::string, double> metres{{"Meter", 1},          {"Centimeter", 0.01},
                                                      {"Millimeter", 0.001}, {"Foot", 0.3048},
                                                      {"Inch", 0.0254},      {"Null", 1}};
    for (std::string path = array.path(); !path.empty(); path.resize(path.rfind('/'))) {
      const std::optional<Node> node = root_.find(path.substr(1) + "/DimensionalUnits");
      if (!node) continue;
      const std::vector<std::string> units = node->texts(longest_name);
      if (units.size() > 1 && metres.contains(units[1])) return metres.at(units[1]);
      throw InputError("{}: {} gives no known unit of length. Export it in metres.", file(),
                       node->path());
    }
    return 1;
  }

  ParticleSet::Reader<double> reader_of(const Node& array) const {
    if (array.size() != count || array.numbers({0, 1}).empty()) {
      refuse_damaged(root_.file(), fmt::format("{} lacks a number for each of {} particles",
                                               array.path(), count));
    }
    double scale = metres_in(array);
    double offset = 0;
    if (const auto conversion = array.find("DataConversion");
        conversion && conversion->numbers().size() == 2) {
      offset = scale * conversion->numbers()[1];
      scale *= conversion->numbers()[0];
    }
    return [=, source = root_.file(), path = array.path().substr(1)](Range wanted) {
      std::vector<double> values =
          Node::open(source).require(path, "which it had before").numbers(wanted);
      for (double& value : values) value = scale * value + offset;
      return values;
    };
  }

  Node root_, base_, zone_;
  std::vector<double> times_;
  std::vector<std::string> coordinates_, solutions_;
};

std::vector<Zone> zones_in(const std::filesystem::path& file) {
  const Node root = Node::open(file);
  std::vector<Zone> zones;
  for (const Node& base : root.children("CGNSBase_t")) {
    for (const Node& zone : base.children("ParticleZone_t")) zones.emplace_back(root, base, zone);
  }
  return zones;
}

}  // namespace

ParticleSet open_zone(const std::filesystem::path& file, const ParticleChoice& choice) {
  std::vector<Zone> zones = zones_in(file);
  if (zones.empty())
    throw InputError("{}: it has no ParticleZone_t node, and so no particles.", file.string());
  std::vector<std::string> names(zones.size());
  std::ranges::transform(zones, names.begin(), &Zone::full_name);
  std::erase_if(zones, [&](const Zone& zone) {
    return !choice.zone.empty() && zone.name() != choice.zone && zone.full_name() != choice.zone;
  });
  if (zones.size() != 1) {
    throw InputError(
        "{}: it has {}. Set 'zone' to one of {}.", file.string(),
        zones.empty() ? "no particle zone '" + choice.zone + "'" : "several particle zones",
        quoted_list(names));
  }
  return zones.front().open(choice.frame_among(zones.front().frames(), file.string()));
}

std::vector<std::string> describe_zones(const std::filesystem::path& file) {
  std::vector<std::string> lines;
  for (const Zone& zone : zones_in(file)) {
    if (lines.empty()) lines.push_back(fmt::format("CGNS file  {}", file.string()));
    const std::int64_t last = zone.frames() - 1;
    lines.push_back(fmt::format("zone       {}: {} particles{}", zone.full_name(),
                                format_count(zone.count),
                                zone.family().empty() ? "" : ", family " + zone.family()));
    lines.push_back(last == 0 ? fmt::format("  frames   one, at {:g} s", zone.time(0))
                              : fmt::format("  frames   {}, from {:g} to {:g} s", last + 1,
                                            zone.time(0), zone.time(last)));
    std::vector<std::string> names;
    for (const Node& array : zone.fields(last)) names.push_back(array.name());
    if (!names.empty()) lines.push_back(fmt::format("  fields   {}", fmt::join(names, ", ")));
  }
  return lines;
}

}  // namespace thalweg::cgns
