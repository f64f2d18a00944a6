#include "parallel/failure.hpp"

#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <thread>

#include "core/system.hpp"

namespace thalweg {

bool completes_within(MPI_Request& request, double seconds) {
  int complete = 0;
  for (const Stopwatch watch; complete == 0 && watch.seconds() < seconds;) {
    MPI_Test(&request, &complete, MPI_STATUS_IGNORE);
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
  return complete != 0;
}

void print_error(const std::string& message) {
  std::fflush(stdout);
  std::fprintf(stderr, "thalweg: error: %s\n", message.c_str());
}

void abort_job(const std::string& message, int status) {
  print_error(message);
  MPI_Abort(MPI_COMM_WORLD, status);
  std::_Exit(status);
}

}  // namespace thalweg
