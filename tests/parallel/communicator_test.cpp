#include "parallel/communicator.hpp"

#include <gtest/gtest.h>

#include <utility>

#include "core/error.hpp"
#include "parallel/delivery.hpp"
#include "parallel/partition.hpp"
#include "storage/checkpoint.hpp"

namespace thalweg {
namespace {

TEST(Communicator, GivesEveryRankTheErrorOfOne) {
  const Communicator world = Communicator::world();
  const int last = world.size() - 1;
  std::string message;
  try {
    world.together([&] {
      if (world.rank() == last) throw InputError("rank {} says no", last);
    });
  } catch (const InputError& error) {
    message = error.what();
  }
  EXPECT_EQ(message, fmt::format("rank {} says no", last));
  EXPECT_THROW(world.on_root([] { throw std::bad_alloc(); }), Failure);
}

TEST(Communicator, DeliversItemsInRankOrder) {
  const Communicator world = Communicator::world();
  // Rank r gets r copies of each sender's number, so that rank 0 gets nothing.
  std::vector<std::int64_t> counts(world.size());
  std::iota(counts.begin(), counts.end(), 0);
  const std::vector<int> outgoing(world.size() * world.size(), world.rank());
  const Routes routes = world.route(packed(counts));
  std::vector<int> incoming(routes.end);
  world.exchange(routes, outgoing.data(), incoming.data(), sizeof(int));
  std::vector<int> wanted;
  for (int from = 0; from < world.size(); ++from) wanted.insert(wanted.end(), world.rank(), from);
  EXPECT_EQ(incoming, wanted);
}

TEST(Communicator, KeepsTheNoticesOfSuccessiveRoutesApart) {
  const Communicator world = Communicator::world();
  for (int round = 1; round < 300; ++round) {
    const int to = (world.rank() + round) % world.size();
    const Routes routes = world.route({{to, {0, round}}});
    ASSERT_EQ(routes.receive.size(), 1);
    EXPECT_EQ((routes.receive[0].rank + round) % world.size(), world.rank());
    EXPECT_EQ(routes.end, round);
  }
}

/// As if MPI's counts had only a few bits.
class ShortMessages : public testing::Test {
 protected:
  void SetUp() override { usual_ = std::exchange(longest_message, 64); }
  void TearDown() override { longest_message = usual_; }

  static std::vector<std::int64_t> numbers_in(Range range) {
    std::vector<std::int64_t> numbers(range.size());
    std::iota(numbers.begin(), numbers.end(), range.begin + (std::int64_t{1} << 40));
    return numbers;
  }

  const Communicator world = Communicator::world();
  const std::vector<std::int64_t> all = numbers_in({0, 101});
  const Range share = even_share(101, world.size(), world.rank());

 private:
  std::int64_t usual_ = 0;
};

TEST_F(ShortMessages, GoInPieces) {
  EXPECT_EQ(world.gather_all(numbers_in(share)), all);
  std::vector<std::int64_t> told = world.is_root() ? all : std::vector<std::int64_t>();
  world.broadcast(told);
  EXPECT_EQ(told, all);
  world.sum(told);
  EXPECT_EQ(told.back(), all.back() * world.size());
  Communicator::take_traffic();
  const int next = (world.rank() + 1) % world.size();
  EXPECT_EQ(deliver<std::int64_t>(world, all, [&](std::int64_t) { return next; }), all);
  EXPECT_EQ(Communicator::take_traffic().messages, world.size() > 1 ? 1 + 13 : 0);
}

TEST_F(ShortMessages, AreWrittenInPieces) {
  const std::filesystem::path folder =
      testing::TempDir() + "thalweg-pieces-" + std::to_string(world.size());
  world.on_root([&] { std::filesystem::create_directories(folder); });
  for (const bool collective : {false, true}) {
    h5::configure({{}, collective, {}});
    write_checkpoint(world, folder, "", [&](CheckpointWriter& file) {
      file.add("ids", 101, share, numbers_in(share).data());
    });
    world.together([&] {
      EXPECT_EQ(
          h5::File::open(folder / checkpoint_file_name).dataset("ids").read_all<std::int64_t>(),
          all);
    });
  }
  world.on_root([&] {
    h5::Dataset table =
        h5::File::create(folder / "table.h5").add("table", h5::Type::int64, {3, 11, 3});
    table.write_all(all.data());
    EXPECT_EQ(table.read_all<std::int64_t>(), numbers_in({0, 99}));
    std::filesystem::remove_all(folder);
  });
}

}  // namespace
}  // namespace thalweg
