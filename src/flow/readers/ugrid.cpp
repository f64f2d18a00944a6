// UGRID, in which a "face" is a cell, with the variables of Delft3D-FM's map files, old and new.

#include <algorithm>
#include <cmath>
#include <sstream>

#include "flow/field_names.hpp"
#include "flow/readers/netcdf_file.hpp"
#include "flow/readers/staggered.hpp"
#include "flow/readers/ugrid_faces.hpp"
#include "storage/refusals.hpp"

namespace thalweg {
namespace {

using Variable = NetcdfFile::Variable;

/// Indices from 0, in rows of `width`, with -1 where there is none.
struct Connectivity {
  std::string dimension;
  std::size_t rows = 0;
  std::size_t width = 0;
  std::vector<std::int32_t> indices;

  std::int32_t operator()(std::size_t row, std::size_t column) const {
    return indices[row * width + column];
  }
};

class Ugrid {
 public:
  Ugrid(const NetcdfFile& file, std::size_t step)
      : file_(file), step_(step), topology_(find_topology(file)) {}

  FlowData read() {
    read_mesh();
    for (const Variable& variable : file_.variables()) {
      const std::optional<bool> on_cells =
          variable.dimensions.size() == 1 ? location_of(variable.dimensions.front()) : std::nullopt;
      if (on_cells)
        data_.fields.push_back({variable.name, 1, file_.read(variable, step_), *on_cells,
                                file_.text(variable, "standard_name")});
    }
    read_boundaries();
    if (const Variable* x = variable("ucx"); x == nullptr) {
      fit_edge_velocities();
    } else if (x->dimensions.size() == 2) {
      read_layers(*x);
    }
    if (variable("ucx") != nullptr || data_.field("Velocity") != nullptr) flag_still_cells();
    read_faces();
    return std::move(data_);
  }

 private:
  static const Variable& find_topology(const NetcdfFile& file) {
    for (const Variable& variable : file.variables()) {
      if (file.text(variable, "cf_role") == "mesh_topology" &&
          !file.text(variable, "face_node_connectivity").empty())
        return variable;
    }
    throw InputError(
        "{}: it has neither a 2D UGRID mesh nor a Delft3D 4 grid. Give a map or trim file.",
        file.path().string());
  }

  /// One of Delft3D-FM's, with or without the mesh's name before it.
  const Variable* variable(const std::string& name) const {
    for (const std::string& prefix :
         {topology_.name + "_", std::string("mesh2d_"), std::string()}) {
      if (const Variable* found = file_.find(prefix + name)) return found;
    }
    return nullptr;
  }

  /// `rows_dimension` tells if the table is transposed, as UGRID allows.
  Connectivity connectivity(const Variable& table, const std::string& rows_dimension) const {
    if (table.dimensions.size() != 2) refuse_damaged(file_.path(), table.name + " is not a table");
    const bool transposed = table.dimensions[1].name == rows_dimension;
    Connectivity found{table.dimensions[transposed ? 1 : 0].name,
                       table.dimensions[transposed ? 1 : 0].size,
                       table.dimensions[transposed ? 0 : 1].size,
                       {}};
    const double start = file_.number(table, "start_index").value_or(0);
    const std::vector<double> values = file_.read(table, 0);
    for (std::size_t at = 0; at < values.size(); ++at) {
      const double value =
          values[transposed ? at % found.width * found.rows + at / found.width : at] - start;
      found.indices.push_back(value >= 0 ? static_cast<std::int32_t>(std::min(value, 2e9)) : -1);
    }
    return found;
  }

  /// A table of pairs with a row for each edge; none if the file lacks it.
  Connectivity edge_table(const char* role) const {
    const Variable* table = file_.find(file_.text(topology_, role));
    Connectivity found = table != nullptr
                             ? connectivity(*table, file_.text(topology_, "edge_dimension"))
                             : Connectivity();
    return found.width == 2 ? found : Connectivity();
  }

  void read_mesh() {
    std::string x_name;
    std::string y_name;
    std::istringstream(file_.text(topology_, "node_coordinates")) >> x_name >> y_name;
    const Variable& x_variable = file_.require(x_name);
    const double metres = file_.metres_in(x_variable);
    const std::vector<double> x = file_.read(x_variable, 0);
    const std::vector<double> y = file_.read(file_.require(y_name), 0, x.size());
    for (std::size_t node = 0; node < x.size(); ++node)
      data_.points.push_back({metres * x[node], metres * y[node], 0});
    if (x_variable.dimensions.size() != 1) refuse_damaged(file_.path(), x_name + " is not a list");
    node_dimension_ = x_variable.dimensions.front().name;

    const Connectivity cells =
        connectivity(file_.require(file_.text(topology_, "face_node_connectivity")),
                     file_.text(topology_, "face_dimension"));
    cell_dimension_ = cells.dimension;
    for (std::size_t cell = 0; cell < cells.rows; ++cell) {
      for (std::size_t k = 0; k < cells.width && cells(cell, k) >= 0; ++k)
        data_.polygons.corners.push_back(cells(cell, k));
      data_.polygons.close();
    }
  }

  /// Whether it counts cells or nodes, if either. Old map files count flow elements, which begin
  /// with the cells.
  std::optional<bool> location_of(const NetcdfFile::Dimension& dimension) const {
    if (dimension.name == node_dimension_) return false;
    const bool cells = dimension.name == cell_dimension_ ||
                       (dimension.name == "nFlowElem" && dimension.size == data_.cell_count());
    return cells ? std::optional(true) : std::nullopt;
  }

  void read_boundaries() {
    const Variable* types = variable("edge_type");
    const Connectivity edges = edge_table("edge_node_connectivity");
    if (types == nullptr || edges.rows == 0) return;
    // Its flag_meanings: internal_closed, internal, boundary, boundary_closed.
    const std::vector<double> codes = file_.read(*types, 0, edges.rows);
    std::vector<Edge> open;
    for (std::size_t edge = 0; edge < edges.rows; ++edge) {
      if (codes[edge] == 0) data_.walls.push_back({edges(edge, 0), edges(edge, 1)});
      if (codes[edge] == 2) open.push_back({edges(edge, 0), edges(edge, 1)});
    }
    data_.open_edges = open;
  }

  /// u1 is positive from an edge's first cell to its second, and into the mesh where one is
  /// missing.
  void fit_edge_velocities() {
    const Variable* normal_speeds = variable("u1");
    const Connectivity ends = edge_table("edge_node_connectivity");
    const Connectivity sides = edge_table("edge_face_connectivity");
    if (normal_speeds == nullptr || normal_speeds->dimensions.size() != 1 || ends.rows == 0 ||
        sides.rows != ends.rows)
      return;
    const auto place = [&](std::int32_t node) {
      if (node < 0 || node >= std::ssize(data_.points))
        refuse_damaged(file_.path(),
                       fmt::format("it names node {} of {}", node, data_.points.size()));
      return data_.points[node].horizontal();
    };
    const std::vector<double> speeds = file_.read(*normal_speeds, step_, ends.rows);
    NormalFit fit(data_.cell_count());
    for (std::size_t edge = 0; edge < ends.rows; ++edge) {
      const bool inner = sides(edge, 0) >= 0 && sides(edge, 1) >= 0;
      const std::int32_t downwind =
          inner ? sides(edge, 1) : std::max(sides(edge, 0), sides(edge, 1));
      if (downwind < 0 || downwind >= static_cast<std::int64_t>(data_.cell_count())) continue;
      const Point start = place(ends(edge, 0));
      const Point run = place(ends(edge, 1)) - start;
      double side = 0;
      for (const std::int32_t node : data_.polygons[downwind])
        side += cross(run, place(node) - start);
      const Point normal = std::copysign(1.0, side) / length(run) * left_of(run);
      for (const int k : {0, 1})
        fit.add(sides(edge, k), normal, length(run), std::isnan(speeds[edge]) ? 0 : speeds[edge]);
    }
    Field& velocity = data_.fields.emplace_back(Field{"Velocity", 2, {}, true});
    for (std::size_t cell = 0; cell < data_.cell_count(); ++cell)
      velocity.values.insert(velocity.values.end(), {fit.in(cell).x, fit.in(cell).y});
    data_.notes.push_back(
        fmt::format("velocity fitted to the edge normals '{}'", normal_speeds->name));
  }

  /// The depth fraction of each layer's centre in each cell, from sigma or from z; empty if the
  /// file does not say.
  std::vector<double> layer_fractions(std::size_t layers) const {
    const std::size_t cells = data_.cell_count();
    const Variable* heights = variable("flowelem_zcc");
    const bool in_each_cell = heights != nullptr && heights->dimensions.size() == 2;
    for (const char* name : {"layer_sigma", "layer_z", "LayCoord_cc"}) {
      if (!in_each_cell && variable(name) != nullptr) heights = variable(name);
    }
    if (heights == nullptr || (!in_each_cell && heights->dimensions.front().size != layers))
      return {};
    const std::vector<double> given =
        file_.read(*heights, step_, in_each_cell ? cells * layers : layers);
    const bool sigma = heights->name.ends_with("sigma") ||
                       file_.text(*heights, "standard_name") == "ocean_sigma_coordinate";
    const FieldMap none;
    const WaterColumn column(FieldFinder(data_, none, "river.fields"));
    if (std::ranges::any_of(
            std::array{column.bed, column.surface, column.depth},
            [](const Field* field) { return field != nullptr && !field->on_cells; }))
      return {};
    std::vector<double> fractions;
    for (std::size_t at = 0; at < cells * layers; ++at) {
      const double value = given[in_each_cell ? at : at % layers];
      // CF's sigma runs from -1 at the bed to 0, and that of old map files from 0 to 1.
      fractions.push_back(sigma ? value + (value < 0 ? 1 : 0)
                                : (value - column.bed_at(at / layers)) /
                                      column.depth_at(at / layers));
    }
    return fractions;
  }

  void read_layers(const Variable& x_variable) {
    if (location_of(x_variable.dimensions.front()) != true) return;
    const std::size_t cells = data_.cell_count();
    const std::size_t layers = x_variable.dimensions.back().size;
    const std::vector<double> fractions = layer_fractions(layers);
    if (fractions.empty() || variable("ucy") == nullptr) {
      data_.notes.emplace_back(
          "the heights of its layers are not in the file, so it is tracked in 2D");
      return;
    }
    const auto component = [&](const char* name) {
      return variable(name) != nullptr ? file_.read(*variable(name), step_, cells * layers)
                                       : std::vector<double>(cells * layers, 0);
    };
    const std::array parts{component("ucx"), component("ucy"), component("ucz")};
    FileLevels centres;
    for (std::size_t layer = 0; layer < layers; ++layer) {
      Field& fraction = centres.fractions.emplace_back(Field{"", 1, {}, true});
      Field& velocity = centres.velocities.emplace_back(Field{x_variable.name, 3, {}, true});
      for (std::size_t at = layer; at < cells * layers; at += layers) {
        fraction.values.push_back(fractions[at]);
        velocity.values.insert(velocity.values.end(), {parts[0][at], parts[1][at], parts[2][at]});
      }
    }
    data_.levels = levels_from_layers(std::move(centres));
    if (variable("ucxa") == nullptr) data_.fields.push_back(depth_mean(data_.levels));
  }

  /// The x and y of the velocity, which may be one field; null unless they are on cells.
  std::array<const Field*, 2> velocity_in_cells() const {
    const FieldMap none;
    const FieldFinder finder(data_, none, "river.fields");
    const Field* x =
        finder.find("velocity") != nullptr ? finder.find("velocity") : finder.find("velocity_x");
    const Field* y = finder.find("velocity") != nullptr ? x : finder.find("velocity_y");
    if (x != nullptr && y != nullptr && x->on_cells && y->on_cells) return {x, y};
    return {nullptr, nullptr};
  }

  void flag_still_cells() {
    if (const auto [x, y] = velocity_in_cells(); x != nullptr)
      data_.fields.push_back(flag_puddles(*x, *y));
  }

  /// Without their values. Old map files count flow links, and new ones all the mesh's edges.
  std::vector<FlowLink> links_along(const NetcdfFile::Dimension& dimension) const {
    const Variable* old = file_.find("FlowLink");
    const bool is_old = old != nullptr && dimension.name == "nFlowLink";
    const Connectivity ends = is_old ? Connectivity() : edge_table("edge_node_connectivity");
    const Connectivity sides =
        is_old ? connectivity(*old, dimension.name) : edge_table("edge_face_connectivity");
    if ((is_old ? sides : ends).rows != dimension.size || (is_old && sides.width != 2)) return {};
    std::vector<FlowLink> links(dimension.size);
    const std::int32_t start = is_old && !file_.number(*old, "start_index") ? 1 : 0;
    for (std::size_t link = 0; link < links.size(); ++link) {
      if (!is_old) links[link].nodes = {ends(link, 0), ends(link, 1)};
      if (sides.rows == links.size())
        links[link].cells = {sides(link, 0) - start, sides(link, 1) - start};
    }
    if (!is_old) return links;
    if (variable("FlowLink_xu") == nullptr || variable("FlowLink_yu") == nullptr) return {};
    const std::vector<double> x = file_.read(*variable("FlowLink_xu"), 0, links.size());
    const std::vector<double> y = file_.read(*variable("FlowLink_yu"), 0, links.size());
    for (std::size_t link = 0; link < links.size(); ++link) links[link].middle = {x[link], y[link]};
    return links;
  }

  /// The discharges of all layers together, or else the normal velocities of a 2D run.
  void read_faces() {
    const Variable* source = variable("q1");
    data_.faces.kind = source != nullptr ? FaceFlows::Kind::discharge : FaceFlows::Kind::velocity;
    for (const char* name : {"u1", "unorm"}) {
      if (source == nullptr && variable(name) != nullptr && variable(name)->dimensions.size() == 1)
        source = variable(name);
    }
    if (source == nullptr || source->dimensions.empty()) return;
    std::vector<FlowLink> links = links_along(source->dimensions.front());
    if (links.empty()) return;
    const std::vector<double> values = file_.read(*source, step_);
    for (std::size_t at = 0; at < values.size(); ++at)
      links[at / (values.size() / links.size())].value += std::isnan(values[at]) ? 0 : values[at];
    if (const Variable* hu = variable("hu"); hu != nullptr && hu->dimensions.size() == 1 &&
                                             hu->dimensions.front().size == links.size()) {
      const std::vector<double> depths = file_.read(*hu, step_);
      for (std::size_t link = 0; link < links.size(); ++link)
        links[link].depth = std::fmax(depths[link], 0);
    }
    const auto [x, y] = velocity_in_cells();
    data_.faces.list = faces_of_links(data_, links, x, y);
    data_.notes.push_back(
        fmt::format(fmt::runtime(data_.faces.list.empty()
                                     ? "'{}' does not fit the cells' velocities, and is not used"
                                     : "discharges from the faces' own '{}'"),
                    source->name));
  }

  const NetcdfFile& file_;
  std::size_t step_;
  const Variable& topology_;
  FlowData data_{file_.path().string(), "UGRID", {}, {}, {}};
  std::string node_dimension_;
  std::string cell_dimension_;
};

}  // namespace

FlowData read_ugrid(const NetcdfFile& file, std::size_t step) { return Ugrid(file, step).read(); }

}  // namespace thalweg
