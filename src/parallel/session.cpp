#include "parallel/session.hpp"

#include <mpi.h>

#include <chrono>
#include <cstdio>
#include <thread>

#include "core/error.hpp"
#include "core/system.hpp"
#include "parallel/communicator.hpp"

namespace thalweg {
namespace {

bool all_ranks_arrive(MPI_Comm meeting, double patience) {
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Ibarrier(meeting, &request);
  int arrived = 0;
  for (const Stopwatch watch; arrived == 0 && watch.seconds() < patience;) {
    MPI_Test(&request, &arrived, MPI_STATUS_IGNORE);
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
  return arrived != 0;
}

int report(const std::exception& error, MPI_Comm meeting) {
  const Communicator world = Communicator::world();
  // Higher ranks wait longer, so that the lowest of those that failed is the one to speak.
  const bool shared = all_ranks_arrive(meeting, 10 + 10.0 * world.rank() / world.size());
  if (!shared || world.is_root()) {
    std::fflush(stdout);
    fmt::print(stderr, "thalweg: error: {}\n", error.what());
  }
  if (!shared) MPI_Abort(MPI_COMM_WORLD, exit_status(error));
  return exit_status(error);
}

}  // namespace

int run_under_mpi(int& argc, char**& argv, const std::function<int()>& program) {
  int threading = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &threading);
  MPI_Comm meeting = MPI_COMM_NULL;
  MPI_Comm_dup(MPI_COMM_WORLD, &meeting);
  int status = 0;
  try {
    status = program();
  } catch (const std::exception& error) {
    status = report(error, meeting);
  }
  MPI_Comm_free(&meeting);
  MPI_Finalize();
  return status;
}

}  // namespace thalweg
