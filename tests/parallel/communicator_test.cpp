#include "parallel/communicator.hpp"

#include <gtest/gtest.h>

#include "core/error.hpp"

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
  std::vector<Range> send;
  std::vector<int> outgoing;
  for (int to = 0; to < world.size(); ++to) {
    send.push_back({std::ssize(outgoing), std::ssize(outgoing) + to});
    outgoing.insert(outgoing.end(), to, world.rank());
  }
  const Routes routes = world.route(send);
  std::vector<int> incoming(routes.receive.back().end);
  world.exchange(routes, outgoing.data(), incoming.data(), sizeof(int));
  std::vector<int> wanted;
  for (int from = 0; from < world.size(); ++from) wanted.insert(wanted.end(), world.rank(), from);
  EXPECT_EQ(incoming, wanted);
}

}  // namespace
}  // namespace thalweg
