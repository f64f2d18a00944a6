#include "flow/readers/hecras_structures.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <set>

#include "storage/refusals.hpp"

namespace thalweg {
namespace {

/// The faces of one area along the headwater or the tailwater side of a connection.
struct ConnectionSide {
  const HecrasArea* area = nullptr;
  std::vector<std::int32_t> nodes;
  std::vector<std::int64_t> faces;  ///< one fewer, as places in FlowData::faces
};

class ConnectionReader {
 public:
  ConnectionReader(FlowData& data, const h5::File& plan, const std::vector<HecrasArea>& areas,
                   std::int64_t step, double metres)
      : data_(data), plan_(plan), areas_(areas), step_(step), cubic_metres_(std::pow(metres, 3)) {}

  /// `home` is the area of a connection that is known to lie within one.
  void add(const std::string& group, const std::string& name, const HecrasArea* home) {
    if (!plan_.has(group + "/Structure Variables")) return;
    group_ = group + "/";
    name_ = fmt::format("{}: the connection '{}'", data_.file, name);
    if (faces_.empty()) index_faces();
    const std::array<ConnectionSide, 2> sides = find_sides(home);
    if (sides[0].area == nullptr && sides[1].area == nullptr) return;
    double over_weir = flows("Structure Variables").front();
    const double total = over_weir;
    for (const std::string kind : {"Gate", "Culvert"}) {
      if (!plan_.has(group_ + kind + " Groups")) continue;
      for (const std::string& part : plan_.names_in(group_ + kind + " Groups"))
        over_weir -= add_conduit(sides, kind, part);
    }
    add_weir(sides, std::abs(over_weir) < 1e-5 * std::abs(total) ? 0 : over_weir, total);
  }

 private:
  void index_faces() {
    for (std::int64_t face = 0; face < std::ssize(data_.faces.list); ++face) {
      const auto [from, to] = data_.faces.list[face].nodes;
      faces_[{from, to}] = faces_[{to, from}] = face;
    }
  }

  template <class T>
  std::vector<T> list(const std::string& name) const {
    if (!plan_.has(group_ + name)) return {};
    const h5::Dataset dataset = plan_.dataset(group_ + name);
    require_room_for(data_.file, group_ + name, static_cast<double>(h5::count_of(dataset.shape())),
                     greatest_compression / 4);
    return dataset.read_all<T>();
  }

  /// A table's row for this step, as cubic metres a second.
  std::vector<double> flows(const std::string& name) const {
    const h5::Dataset dataset = plan_.dataset(group_ + name);
    const h5::Shape shape = dataset.shape();
    if (shape.size() != 2 || shape[0] <= step_ || shape[1] < 1 || shape[1] > 1'000'000)
      refuse_damaged(data_.file, fmt::format("{}{} has no row {}", group_, name, step_));
    std::vector<double> row = dataset.read<double>({{step_, 0}, {1, shape[1]}});
    for (double& value : row) value = std::isfinite(value) ? cubic_metres_ * value : 0;
    return row;
  }

  static const char* word_for(int end) { return end == 0 ? "Headwater" : "Tailwater"; }
  Point place_of(std::int32_t node) const { return data_.points[node].horizontal(); }

  /// In each area in which that side's face points follow one another along faces.
  std::vector<ConnectionSide> candidates(int end, const HecrasArea* home) const {
    const auto points =
        list<std::int32_t>(fmt::format("Geometric Info/{} Face Points", word_for(end)));
    std::vector<ConnectionSide> found;
    for (const HecrasArea& area : areas_) {
      ConnectionSide side{&area, {}, {}};
      for (const std::int32_t point : points) {
        if (point < 0 || point >= area.nodes.size()) break;
        const auto node = static_cast<std::int32_t>(area.nodes.begin + point);
        if (!side.nodes.empty()) {
          const auto face = faces_.find({side.nodes.back(), node});
          if (face == faces_.end()) break;
          side.faces.push_back(face->second);
        }
        side.nodes.push_back(node);
      }
      if (points.size() > 1 && side.nodes.size() == points.size() &&
          (home == nullptr || home == &area))
        found.push_back(side);
    }
    return found;
  }

  static bool is_on_perimeter(const ConnectionSide& side) {
    return side.area->on_perimeter[side.faces.front() - side.area->faces.begin];
  }

  /// Not every release names the areas, so they are those in which the two sides lie closest. A
  /// side at a storage area or a 1D reach has none.
  std::array<ConnectionSide, 2> find_sides(const HecrasArea* home) const {
    std::array lists{candidates(0, home), candidates(1, home)};
    for (std::vector<ConnectionSide>& sides : lists) {
      if (sides.empty()) sides.emplace_back();
    }
    std::array<ConnectionSide, 2> best;
    double least = 1e300;
    for (const ConnectionSide& head : lists[0]) {
      for (const ConnectionSide& tail : lists[1]) {
        double gap = 0;
        if (head.area != nullptr && tail.area != nullptr) {
          if (head.faces == tail.faces && is_on_perimeter(head)) continue;
          gap = length(place_of(head.nodes.front()) - place_of(tail.nodes.front())) +
                length(place_of(head.nodes.back()) - place_of(tail.nodes.back()));
        }
        if (gap < least) best = {head, tail};
        least = std::min(least, gap);
      }
    }
    return best;
  }

  /// Returns what it takes from the connection's total. Where the file does not say which cells it
  /// joins, its water goes with the weir's.
  double add_conduit(const std::array<ConnectionSide, 2>& sides, const std::string& kind,
                     const std::string& part) {
    Structure conduit{fmt::format("{}, {}", name_, part)};
    for (const int end : {0, 1}) {
      const HecrasArea* area = sides[end].area;
      if (area == nullptr) continue;
      for (const std::int32_t cell :
           list<std::int32_t>(fmt::format("Geometric Info/Gates and Culverts/{}/{} CL Cell {}",
                                          part, kind, end == 0 ? "HW" : "TW"))) {
        if (cell >= 0 && cell < area->cells.size())
          conduit.ends[end].cells.push_back(static_cast<std::int32_t>(area->cells.begin + cell));
      }
      if (conduit.ends[end].cells.empty()) return 0;
    }
    const double discharge = flows(fmt::format("{} Groups/{}", kind, part)).front();
    conduit.discharge = discharge;
    data_.structures.push_back(conduit);
    return discharge;
  }

  /// Over each face of one side, toward the tailwater. Old releases count the gates' flow in the
  /// segments.
  std::vector<double> flows_over(const ConnectionSide& side, int end, double over_weir,
                                 double total) const {
    std::vector<double> over(side.faces.size(), 0);
    const auto cuts = list<double>("HW TW Segments/HW TW Station");
    const auto stations =
        list<double>(fmt::format("Geometric Info/{} Face Points Stations", word_for(end)));
    if (plan_.has(group_ + "HW TW Segments/Flow") && stations.size() == side.nodes.size()) {
      const std::vector<double> segments = flows("HW TW Segments/Flow");
      for (std::size_t index = 0; index + 1 < cuts.size() && index < segments.size(); ++index) {
        const auto after = std::upper_bound(stations.begin() + 1, stations.end() - 1,
                                            0.5 * (cuts[index] + cuts[index + 1]));
        over[after - stations.begin() - 1] += segments[index];
      }
    }
    double sum = std::reduce(over.begin(), over.end());
    if (std::abs(sum - over_weir) <= 1e-3 * std::abs(total) + 1e-9) return over;
    // Failing the segments, the faces' own velocities share it out, and failing those their areas.
    for (const bool by_area : {false, true}) {
      if (sum * over_weir > 0) break;
      for (std::size_t index = 0; index < over.size(); ++index) {
        const FaceFlow& face = data_.faces.list[side.faces[index]];
        over[index] =
            std::copysign(by_area ? face.area.value_or(0) + 1e-9 : face.outflow, over_weir);
      }
      sum = std::reduce(over.begin(), over.end());
    }
    for (double& flow : over) flow = over_weir == 0 ? 0 : flow * over_weir / sum;
    return over;
  }

  /// A connection is drawn from left to right as seen from its headwater.
  bool is_headwater(std::int32_t cell, const ConnectionSide& side, std::size_t index) const {
    const Point start = place_of(side.nodes[index]);
    double leftness = 0;
    for (const std::int32_t node : data_.polygons[cell])
      leftness += cross(place_of(side.nodes[index + 1]) - start, place_of(node) - start);
    return leftness < 0;
  }

  void add_weir(const std::array<ConnectionSide, 2>& sides, double over_weir, double total) {
    const bool is_inner = sides[0].faces == sides[1].faces;
    Structure weir{name_};
    for (int end = 0; end < (is_inner ? 1 : 2); ++end) {
      const ConnectionSide& side = sides[end];
      if (side.area == nullptr) continue;
      const std::vector<double> over = flows_over(side, end, over_weir, total);
      for (std::size_t index = 0; index < over.size(); ++index) {
        FaceFlow& face = data_.faces.list[side.faces[index]];
        face.outflow = (is_inner ? is_headwater(face.cell, side, index) : end == 0) ? over[index]
                                                                                    : -over[index];
        if (face.outflow == 0) face.depth = 0;
        if (side.area->on_perimeter[side.faces[index] - side.area->faces.begin])
          weir.ends[end].edges.push_back(face.nodes);
      }
    }
    // With one end alone, its faces are open edges.
    if (!weir.ends[0].is_absent() && !weir.ends[1].is_absent()) data_.structures.push_back(weir);
  }

  FlowData& data_;
  const h5::File& plan_;
  const std::vector<HecrasArea>& areas_;
  std::int64_t step_;
  double cubic_metres_;
  std::map<Edge, std::int64_t> faces_;
  std::string group_, name_;  ///< of the connection at hand
};

}  // namespace

void add_hecras_structures(FlowData& data, const h5::File& plan,
                           const std::vector<HecrasArea>& areas, std::int64_t step, double metres) {
  ConnectionReader reader(data, plan, areas, step, metres);
  const auto names_in = [&](const std::string& group) {
    return plan.has(group) ? plan.names_in(group) : std::vector<std::string>();
  };
  // Some releases list a connection within an area twice, once with the area's name before its own.
  std::set<std::string> seen;
  for (const HecrasArea& area : areas) {
    const std::string group =
        fmt::format("{}/2D Flow Areas/{}/2D Hyd Conn", hecras_series, area.name);
    for (const std::string& name : names_in(group)) {
      reader.add(fmt::format("{}/{}", group, name), name, &area);
      seen.insert({name, fmt::format("{} {}", area.name, name)});
    }
  }
  const std::string group = fmt::format("{}/SA 2D Area Conn", hecras_series);
  for (const std::string& name : names_in(group)) {
    if (!seen.contains(name)) reader.add(fmt::format("{}/{}", group, name), name, nullptr);
  }
}

}  // namespace thalweg
