#include "sph/particles/fluid.hpp"

#include <array>

#include "sph/particles/loops.hpp"
#include "sph/soft/soft_body_forces.hpp"

namespace thalweg::sph {
namespace {

std::int64_t total_work(const FluidView& fluid) {
  const Group* groups = fluid.groups;
  const std::int32_t* work = fluid.work;
  return sum_over(
      "add up work", fluid.end_group, KOKKOS_LAMBDA(std::int64_t index, std::int64_t & sum) {
        sum += std::int64_t{work[groups[index].first]} * groups[index].count;
      });
}

/// For ghosts too.
void find_plate_sides(const FluidView view, std::int64_t size, std::int32_t* sides) {
  for_each(
      "find sides of plates", (size + lanes - 1) / lanes, KOKKOS_LAMBDA(std::int64_t pack) {
        const OwnParticles all({static_cast<std::int32_t>(pack * lanes), lanes, {}},
                               view.cloud.position);
        Int bits = 0;
        for (const Wall& wall : view.walls) {
          if (wall.seen_from == nullptr) continue;
          const Real side = wall.side_at(view.model, wall.offset_of(view.model, all));
          bits = bits | select(side > 0.0F, Int(1 << wall.plate.first_bit), Int(0)) |
                 select(side < 0.0F, Int(2 << wall.plate.first_bit), Int(0));
        }
        all.write(sides, bits);
      });
}

bool has_thin_plates(const Settings& settings) {
  for (std::size_t body = 0; body < settings.bodies.size(); ++body) {
    if (ThinPlate::of(settings, body)) return true;
  }
  return false;
}

}  // namespace

Fluid::Fluid(const Communicator& communicator, const Scene& scene)
    : communicator_(communicator),
      scene_(scene),
      subdomain_(communicator, scene.space.global_domain),
      sort_(scene.space.global_domain.cell_shift),
      results_(scene.settings.bodies.size() * LoadCounters::in_load * LoadCounters::copies),
      walls_(communicator, scene, results_),
      work_(add()),
      plate_sides_(has_thin_plates(scene.settings) ? add() : Field()),
      velocity{particles_.add_vector("velocity")},
      pressure{particles_.add("pressure")},
      compression{particles_.add("compression")},
      spare(add_vector()),
      spare_number(add()),
      tags(scene.settings.has_open_boundaries() ? Field{particles_.add("tag")} : Field()),
      file_column(scene.settings.gains_particles() ? add("file_column") : Field()) {
  if (scene.model.elastic > 0) {
    soft_body_forces_ = std::make_unique<SoftBodyForces>(*this);
  } else {
    particles_.keep_from_ghosts(Columns::id_high_column);
  }
}

Fluid::~Fluid() = default;

std::int32_t* Fluid::tag_column() const {
  return tags.column < 0 ? nullptr : particles_.get<std::int32_t>(tags.column);
}

Field Fluid::add(const std::string& name) {
  const Field field{particles_.add(name)};
  particles_.keep_from_ghosts(field.column);
  return field;
}

VectorField Fluid::add_vector(const std::string& name) {
  const VectorField field{particles_.add_vector(name)};
  for (int axis = 0; axis < 3; ++axis) particles_.keep_from_ghosts(field[axis].column);
  return field;
}

float* Fluid::operator[](Field field) const {
  return field.column < 0 ? nullptr : particles_.get<float>(field.column);
}

VectorColumns Fluid::operator[](VectorField field) const {
  if (field.first < 0) return {};
  return {(*this)[field[0]], (*this)[field[1]], (*this)[field[2]]};
}

void Fluid::distribute() {
  subdomain_.rebalance(particles_, nullptr);
  refresh();
}

void Fluid::balance() {
  constexpr double worth_a_rebalance = 1.03;
  if (communicator_.size() == 1) return;
  const std::int64_t work = total_work(view());
  imbalance_ = communicator_.max(static_cast<double>(work)) * communicator_.size() /
               static_cast<double>(communicator_.sum(work) + 1);
  // Regions end on whole cells, so some unevenness stays whatever is done.
  least_imbalance_ =
      std::exchange(is_newly_cut_, false) ? imbalance_ : min(0.998 * least_imbalance_, imbalance_);
  if (imbalance_ < worth_a_rebalance * max(least_imbalance_, 1.0)) return;
  subdomain_.rebalance(particles_, particles_.get<std::int32_t>(work_.column));
  is_newly_cut_ = true;
}

void Fluid::start_refresh(bool defers) {
  constexpr int between_balances = 10;
  if (++refreshes_ % between_balances == 3) balance();
  subdomain_.exchange(particles_, defers && communicator_.size() > 1);
  walls_.cover(subdomain_.region());
  sort_.sort(particles_,
             Grouping{2 * scene_.space.global_domain.halo, tag_column(), subdomain_.interior()});
  subdomain_.follow(sort_.new_slots());
  if (plate_sides_.column >= 0)
    find_plate_sides(view(), particles_.size(), particles_.get<std::int32_t>(plate_sides_.column));
}

void Fluid::start_sharing(Field field) {
  subdomain_.start_update(particles_, std::array{field.column});
}

void Fluid::start_sharing(VectorField field) {
  subdomain_.start_update(particles_, std::array{field.first, field.first + 1, field.first + 2});
}

void Fluid::share(Field field) {
  start_sharing(field);
  finish_sharing();
}

void Fluid::share(VectorField field) {
  start_sharing(field);
  finish_sharing();
}

void Fluid::share(std::span<const Field> fields) {
  std::vector<int> columns;
  for (const Field field : fields) columns.push_back(field.column);
  subdomain_.start_update(particles_, columns);
  finish_sharing();
}

void Fluid::combine(Field to, double weight, Field a, double other_weight, Field b) const {
  float* target = (*this)[to];
  const float* first = (*this)[a];
  const float* second = (*this)[b];
  const auto first_weight = static_cast<float>(weight);
  const auto second_weight = static_cast<float>(other_weight);
  for_each(
      "combine columns", particles_.size(), KOKKOS_LAMBDA(std::int64_t slot) {
        target[slot] = first_weight * first[slot] + second_weight * second[slot];
      });
}

void Fluid::combine_held(Field to, double weight, Field from) const {
  const FluidView held = held_view();
  float* target = (*this)[to];
  const float* source = (*this)[from];
  const auto factor = static_cast<float>(weight);
  if (held.end_group == 0) return;
  for_each_group(
      "set held values", held, KOKKOS_LAMBDA(const OwnParticles& own, std::int64_t) {
        own.write(target, factor * own.read(source));
      });
}

void Fluid::copy(Field to, Field from) const {
  device::copy((*this)[to], (*this)[from], particles_.size() * sizeof(float));
}

void Fluid::copy(VectorField to, VectorField from) const {
  for (int axis = 0; axis < 3; ++axis) copy(to[axis], from[axis]);
}

FluidView Fluid::view() const {
  SortedPoints cloud = sort_.cloud();
  if (plate_sides_.column >= 0)
    cloud.plate_sides = particles_.get<std::int32_t>(plate_sides_.column);
  return {scene_.model,
          cloud,
          sort_.free().list.data(),
          0,
          sort_.free().count,
          walls_.list(),
          walls_.load_counters(),
          particles_.position_columns().position,
          (*this)[velocity],
          (*this)[pressure],
          (*this)[compression],
          particles_.get<std::int32_t>(work_.column),
          tag_column(),
          particles_.position_columns().id_low,
          particles_.position_columns().id_high};
}

FluidView Fluid::held_view() const {
  FluidView held = view();
  held.groups = sort_.held().list.data();
  held.end_group = sort_.held().count;
  return held;
}

}  // namespace thalweg::sph
