#include "tracking/tracker.hpp"

#include <algorithm>
#include <array>
#include <optional>

#include "parallel/partition.hpp"
#include "tracking/balancer.hpp"
#include "tracking/frame_writer.hpp"
#include "tracking/particles.hpp"
#include "tracking/step_clock.hpp"
#include "tracking/stepper.hpp"

namespace thalweg {
namespace {

/// A recut costs about as much as two steps, and a plume changes little in this many.
constexpr std::int32_t steps_between_recuts = 128;

class Tracker final : public Engine {
 public:
  Tracker(const Communicator& communicator, const River& river, const TrackerSettings& settings,
          const ReleasePlan& plan)
      : communicator_(communicator),
        clock_(settings.time),
        total_(settings.particles()),
        ids_(even_share(total_, communicator.size(), communicator.rank())),
        stepper_(river, settings),
        particles_(ids_.size()),
        balancer_(communicator, std::ssize(river.mesh.cells), total_),
        writer_(communicator, river, stepper_.model(), total_),
        waiting_(total_) {
    particles_.place(plan, clock_, ids_.begin);
  }

  double advance(double until) override {
    const double goal = clock_.ticks_at(until);
    if (tick_ >= goal) return until;
    const std::int64_t affordable = (std::int64_t{1} << 26) / (total_ / communicator_.size() + 1);
    const Leg leg = clock_.leg(
        tick_, goal,
        static_cast<std::int32_t>(std::clamp<std::int64_t>(affordable, 8, steps_between_recuts)));
    release_until(leg.to);
    if (since_recut_ >= steps_between_recuts) {
      moving_ = balancer_.recut(particles_.data(), sort_);
      since_recut_ = 0;
    }
    particle_steps_ += communicator_.sum(stepper_.run(particles_.data(), moving_, leg));
    tick_ = leg.to;
    steps_ += leg.steps;
    since_recut_ += leg.steps;
    return tick_ >= goal ? until : clock_.time_at(tick_);
  }

  void write_frame(ParticleFile& file, std::int64_t frame) override {
    release_until(tick_);
    writer_.write(file, frame, particles_.data(), sort_);
  }

  std::int64_t particle_steps() const override { return particle_steps_; }

  Census census() const override {
    std::array<std::int64_t, fate::count> counts{};
    for (std::int32_t index = 0; index < fate::count; ++index) {
      counts[index] = particles_.count_with(index);
    }
    communicator_.sum(counts);
    return {steps_,
            particle_steps_,
            communicator_.sum(balancer_.migrated()),
            counts[fate::waiting],
            {{"active", counts[fate::active]}, {"exited", counts[fate::exited]}}};
  }

 private:
  void release_until(double tick) {
    if (waiting_ == 0) return;
    const std::int64_t released = communicator_.sum(particles_.release_until(tick));
    waiting_ -= released;
    if (released > 0) since_recut_ = steps_between_recuts;
  }

  Communicator communicator_;
  StepClock clock_;
  std::int64_t total_;
  Range ids_;
  Stepper stepper_;
  Particles particles_;
  BinSort sort_;
  Balancer balancer_;
  FrameWriter writer_;

  double tick_ = 0;
  std::int64_t waiting_;
  std::int64_t moving_ = 0;  ///< the particles in front, which were active at the last recut
  std::int32_t since_recut_ = 0;
  std::int64_t steps_ = 0;
  std::int64_t particle_steps_ = 0;
};

}  // namespace

double tracker_fixed_bytes(const River& river) {
  constexpr double output_buffers = 12e6;
  const int quads =
      int{shape_row::size} + int{field_row::size} + river.flow.levels * level_row::size;
  const std::size_t for_cell = 2 * sizeof(Quad) * quads + sizeof(SampledCell);  // made, then copied
  const std::size_t for_node = sizeof(SampledNode) + river.flow.levels * sizeof(Level);
  return output_buffers + static_cast<double>(river.mesh.cells.size() * for_cell +
                                              river.mesh.nodes.size() * for_node);
}

std::unique_ptr<Engine> make_tracker(const Communicator& communicator, const River& river,
                                     const TrackerSettings& settings, const ReleasePlan& plan) {
  std::unique_ptr<Engine> tracker;
  communicator.together(
      [&] { tracker = std::make_unique<Tracker>(communicator, river, settings, plan); });
  return tracker;
}

}  // namespace thalweg
