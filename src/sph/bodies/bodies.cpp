#include "sph/bodies/bodies.hpp"

#include "sph/bodies/collisions.hpp"

namespace thalweg::sph {
namespace {

Point3 momentum_of(const Dynamics& dynamics, const Pose& pose, const Point3& spin) {
  return pose.turn(dynamics.inertia * pose.turn.undo(spin));
}

Point3 spin_of(const Dynamics& dynamics, const Pose& pose, const Point3& momentum) {
  return pose.turn(dynamics.inertia.solve(pose.turn.undo(momentum)));
}

/// `for_each(visit)` calls `visit(vector)` for each.
template <class ForEach>
void save_vectors(CheckpointWriter& checkpoint, const std::string& name, const ForEach& for_each) {
  std::vector<double> numbers;
  for_each([&](const Point3& v) { numbers.insert(numbers.end(), {v.x, v.y, v.z}); });
  if (!numbers.empty()) checkpoint.add(name, numbers);
}

template <class ForEach>
void restore_vectors(const h5::File& checkpoint, const std::string& name, const ForEach& for_each) {
  std::vector<double> numbers;
  for_each([&](const Point3&) { numbers.resize(numbers.size() + 3); });
  if (!numbers.empty()) checkpoint.dataset(name).read_into(numbers);
  const double* next = numbers.data();
  for_each([&](Point3& vector) {
    vector = {next[0], next[1], next[2]};
    next += 3;
  });
}

template <class Loads, class Visit>
void for_each_load_vector(Loads& loads, const Visit& visit) {
  for (auto& [pressure, friction] : loads) {
    for (auto* vector : {&pressure.force, &pressure.torque, &friction.force, &friction.torque})
      visit(*vector);
  }
}

}  // namespace

Bodies::Bodies(const Settings& settings, Walls& walls)
    : settings_(settings),
      walls_(walls),
      states_(settings.bodies.size()),
      loads_(walls.load_count()) {
  for (int index = 0; index < std::ssize(states_); ++index) {
    const std::optional<Dynamics>& dynamics = settings.bodies[index].dynamics;
    if (!dynamics) continue;
    states_[index] = {{}, dynamics->velocity, dynamics->spin};
    floaters_.emplace(index, Floater{Feelers(settings, index)});
  }
  walls_.follow(states_);
}

Point3 Bodies::arm(int body, const Point3& from) const {
  return states_[body].pose.turn(settings_.bodies[body].shape.centre - from);
}

Shape Bodies::shape(int body) const {
  return settings_.bodies[body].shape.posed(states_[body].pose, settings_.bodies[body].pivot);
}

void Bodies::accelerate(int body, double dt, double reach, bool is_first) {
  const Dynamics& dynamics = settings_.bodies[body].dynamics.value_or(Dynamics());
  auto& [feelers, felt] = floaters_.at(body);
  // A body that answered the last step's load in full would overshoot if it is lighter than the
  // water that it moves in a step. So the load is spread over as many steps, which keeps its
  // impulse.
  const double moved_water = settings_.density * feelers.area * reach;
  const double share = is_first ? 1 : dynamics.mass / (dynamics.mass + moved_water);
  const Wrench now = load(body).total().moved(arm(body, settings_.bodies[body].pivot));
  felt = {felt.force + share * (now.force - felt.force),
          felt.torque + share * (now.torque - felt.torque)};

  BodyState& state = states_[body];
  state.velocity = state.velocity + dt * ((1 / dynamics.mass) * felt.force + settings_.gravity);
  state.spin = state.spin + dt * spin_of(dynamics, state.pose, felt.torque);
}

std::vector<Touch> Bodies::find_touches(double dt) const {
  std::vector<Touch> touches;
  for (const auto& [body, floater] : floaters_) {
    const BodyState& own = states_[body];
    const Point3 centre = settings_.bodies[body].pivot + own.pose.shift;
    for (int other = 0; other < std::ssize(states_); ++other) {
      if (other == body) continue;
      const BodyState& theirs = states_[other];
      const double apart = length(centre - settings_.bodies[other].pivot - theirs.pose.shift);
      const double closing = length(own.velocity) + length(theirs.velocity) +
                             floater.feelers.radius * (length(own.spin) + length(theirs.spin)) +
                             apart * length(theirs.spin);
      floater.feelers.feel(own.pose, other, shape(other),
                           2 * dt * closing + 0.05 * settings_.spacing, touches);
    }
  }
  return touches;
}

void Bodies::drive(double time, double next, double reach) {
  if (!walls_.move()) return;
  const double dt = next - time;
  next_ = states_;
  for (int index = 0; index < std::ssize(states_); ++index) {
    const Body& body = settings_.bodies[index];
    if (body.dynamics) accelerate(index, dt, reach, time == settings_.frames.start);
    if (!body.motion) continue;
    BodyState& state = states_[index];
    const Pose to = body.motion->at(next);
    state.velocity = (1 / dt) * (to.shift - state.pose.shift);
    state.spin = (1 / dt) * vector_of(to.turn * state.pose.turn.inverse());
    next_[index] = {to, state.velocity, state.spin};
  }
  collide(settings_, find_touches(dt), dt, states_);
  for (int index = 0; index < std::ssize(states_); ++index) {
    const std::optional<Dynamics>& dynamics = settings_.bodies[index].dynamics;
    if (!dynamics) continue;
    BodyState& state = states_[index];
    if (settings_.dimensions == 2) state.velocity.y = state.spin.x = state.spin.z = 0;
    const Pose to{state.pose.shift + dt * state.velocity,
                  rotation_by(dt * state.spin) * state.pose.turn};
    next_[index] = {to, state.velocity,
                    spin_of(*dynamics, to, momentum_of(*dynamics, state.pose, state.spin))};
  }
  walls_.follow(states_);
}

void Bodies::move() {
  if (!walls_.move()) return;
  states_ = next_;
  walls_.follow(states_);
}

template <class Self, class Visit>
void Bodies::for_each_motion_vector(Self& self, const Visit& visit) {
  for (std::size_t index = 0; index < self.states_.size(); ++index) {
    if (!self.settings_.bodies[index].moves()) continue;
    auto& [pose, velocity, spin] = self.states_[index];
    auto& [x, y, z] = pose.turn.axes;
    for (auto* vector : {&pose.shift, &x, &y, &z, &velocity, &spin}) visit(*vector);
  }
  for (auto& [body, floater] : self.floaters_) {
    visit(floater.felt.force);
    visit(floater.felt.torque);
  }
}

void Bodies::save(CheckpointWriter& checkpoint) const {
  save_vectors(checkpoint, "sph/loads",
               [&](const auto& visit) { for_each_load_vector(loads_, visit); });
  save_vectors(checkpoint, "sph/bodies",
               [&](const auto& visit) { for_each_motion_vector(*this, visit); });
}

void Bodies::restore(const h5::File& checkpoint) {
  restore_vectors(checkpoint, "sph/loads",
                  [&](const auto& visit) { for_each_load_vector(loads_, visit); });
  restore_vectors(checkpoint, "sph/bodies",
                  [&](const auto& visit) { for_each_motion_vector(*this, visit); });
  walls_.follow(states_);
}

}  // namespace thalweg::sph
