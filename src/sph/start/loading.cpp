#include "sph/start/loading.hpp"

#include <functional>

#include "parallel/partition.hpp"
#include "sph/start/filling.hpp"

namespace thalweg::sph {
namespace {

constexpr std::size_t at_a_time = 4096;

std::string path_of(const Columns& particles, int column) {
  return "sph/particles/" + particles.name(column);
}

Range place_among_ranks(const Communicator& communicator, std::int64_t count) {
  std::int64_t first = count;
  communicator.sum_below(std::span(&first, 1));
  return {first, first + count};
}

void write_batch(Fluid& fluid, std::int64_t slot, std::int64_t first_id,
                 std::span<const NewParticle> batch) {
  const Scene& scene = fluid.scene();
  const auto write = [&](int column, const auto& value_of) {
    fluid.particles().write(column, slot, batch, value_of);
  };
  for (int axis = 0; axis < 3; ++axis) {
    write(axis, [&](const NewParticle& one) { return scene.space.ticks(one.position)[axis]; });
    write(fluid.velocity[axis].column,
          [&](const NewParticle& one) { return static_cast<float>(one.velocity[axis]); });
  }
  write(fluid.pressure.column, [&](const NewParticle& one) {
    return static_cast<float>(one.pressure / scene.settings.density);
  });
  const auto id_of = [&](const NewParticle& one) { return first_id + (&one - batch.data()); };
  write(Columns::id_low_column,
        [&](const NewParticle& one) { return static_cast<std::uint32_t>(id_of(one)); });
  write(Columns::id_high_column,
        [&](const NewParticle& one) { return static_cast<std::int32_t>(id_of(one) >> 32); });
}

}  // namespace

void load_fills(Fluid& fluid) {
  const Communicator& communicator = fluid.communicator();
  const Range ids = place_among_ranks(communicator, fluid.scene().survey.own_particles);
  communicator.together([&] {
    fluid.particles().resize(ids.size());
    std::vector<NewParticle> batch;
    std::int64_t slot = 0;
    for_each_new_particle(communicator, fluid.scene(), [&](const NewParticle& particle) {
      batch.push_back(particle);
      if (batch.size() < at_a_time && slot + std::ssize(batch) < ids.size()) return;
      write_batch(fluid, slot, ids.begin + slot, batch);
      slot += std::ssize(batch);
      batch.clear();
    });
  });
  fluid.distribute();
}

void save_particles(const Fluid& fluid, CheckpointWriter& checkpoint) {
  const Columns& particles = fluid.particles();
  const Range share = place_among_ranks(fluid.communicator(), fluid.own_count());
  const std::int64_t total = fluid.communicator().sum(share.size());
  const auto words_of = [&](int column) {
    return device::read(particles.get<std::int32_t>(column), particles.size());
  };
  const std::vector<std::int32_t> ownership = words_of(Columns::id_high_column);
  for (const int column : particles.carried()) {
    std::vector<std::int32_t> words = words_of(column);
    std::size_t kept = 0;
    for (std::size_t slot = 0; slot < words.size(); ++slot) {
      if (ownership[slot] >= 0) words[kept++] = words[slot];
    }
    checkpoint.add(path_of(particles, column), total, share, words.data());
  }
}

void restore_particles(Fluid& fluid, const h5::File& checkpoint) {
  const Communicator& communicator = fluid.communicator();
  Columns& particles = fluid.particles();
  communicator.together([&] {
    const Range share = even_share(checkpoint.dataset(path_of(particles, 0)).shape().at(0),
                                   communicator.size(), communicator.rank());
    particles.resize(share.size());
    for (const int column : particles.carried()) {
      const auto words = checkpoint.dataset(path_of(particles, column))
                             .read<std::int32_t>({{share.begin}, {share.size()}});
      particles.write(column, 0, words, std::identity());
    }
  });
  fluid.distribute();
}

}  // namespace thalweg::sph
