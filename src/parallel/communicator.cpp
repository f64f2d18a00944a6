#include "parallel/communicator.hpp"

#include <mpi.h>

#include <algorithm>
#include <map>
#include <new>

#include "core/error.hpp"
#include "core/system.hpp"
#include "parallel/failure.hpp"
#include "parallel/pieces.hpp"

#if __has_include(<mpi-ext.h>)
#include <mpi-ext.h>
#endif

namespace thalweg {
namespace {

template <class T>
void reduce(int handle, std::span<T> values, MPI_Op operation) {
  count_collective(values.size_bytes());
  MPI_Datatype type = std::is_same_v<T, double> ? MPI_DOUBLE : MPI_INT64_T;
  in_pieces({0, std::ssize(values)}, sizeof(T), [&](std::int64_t at, int bytes) {
    MPI_Allreduce(MPI_IN_PLACE, values.data() + at / sizeof(T), bytes / static_cast<int>(sizeof(T)),
                  type, operation, MPI_Comm_f2c(handle));
  });
}

}  // namespace

Communicator::Communicator(int handle) : handle_(handle) {
  MPI_Comm_rank(MPI_Comm_f2c(handle_), &rank_);
  MPI_Comm_size(MPI_Comm_f2c(handle_), &size_);
}

Communicator Communicator::world() { return Communicator(MPI_Comm_c2f(MPI_COMM_WORLD)); }

Communicator Communicator::self() { return Communicator(MPI_Comm_c2f(MPI_COMM_SELF)); }

Communicator Communicator::node() const {
  static std::map<int, int> known;
  if (!known.contains(handle_)) {
    MPI_Comm made = MPI_COMM_NULL;
    MPI_Comm_split_type(MPI_Comm_f2c(handle_), MPI_COMM_TYPE_SHARED, rank_, MPI_INFO_NULL, &made);
    known[handle_] = MPI_Comm_c2f(made);
  }
  return Communicator(known[handle_]);
}

Communicator Communicator::split(int part) const {
  MPI_Comm made = MPI_COMM_NULL;
  MPI_Comm_split(MPI_Comm_f2c(handle_), part, rank_, &made);
  return Communicator(MPI_Comm_c2f(made));
}

bool Communicator::reaches_devices() {
  if (const auto told = switch_in_environment("THALWEG_GPU_AWARE_MPI")) return *told;
#if defined(THALWEG_CUDA) && defined(MPIX_CUDA_AWARE_SUPPORT)
  if (MPIX_Query_cuda_support() != 0) return true;
#endif
#if defined(THALWEG_HIP) && defined(MPIX_ROCM_AWARE_SUPPORT)
  if (MPIX_Query_rocm_support() != 0) return true;
#endif
  return switch_in_environment("MPICH_GPU_SUPPORT_ENABLED").value_or(false);
}

std::int64_t Communicator::sum(std::int64_t value) const {
  sum(std::span(&value, 1));
  return value;
}

void Communicator::sum(std::span<std::int64_t> values) const { reduce(handle_, values, MPI_SUM); }

void Communicator::sum(std::span<double> values) const { reduce(handle_, values, MPI_SUM); }

void Communicator::min(std::span<std::int64_t> values) const { reduce(handle_, values, MPI_MIN); }

double Communicator::max(double value) const {
  reduce(handle_, std::span<double>(&value, 1), MPI_MAX);
  return value;
}

void Communicator::sum_below(std::span<std::int64_t> values) const {
  count_collective(values.size_bytes());
  in_pieces({0, std::ssize(values)}, 8, [&](std::int64_t at, int bytes) {
    MPI_Exscan(MPI_IN_PLACE, values.data() + at / 8, bytes / 8, MPI_INT64_T, MPI_SUM,
               MPI_Comm_f2c(handle_));
  });
  if (is_root()) std::fill(values.begin(), values.end(), 0);
}

void Communicator::broadcast(void* bytes, std::size_t size, int from) const {
  count_collective(size);
  in_pieces({0, static_cast<std::int64_t>(size)}, 1, [&](std::int64_t at, int piece) {
    MPI_Bcast(static_cast<char*>(bytes) + at, piece, MPI_BYTE, from, MPI_Comm_f2c(handle_));
  });
}

std::vector<std::int64_t> Communicator::gather_counts(std::int64_t own) const {
  std::vector<std::int64_t> counts(size_);
  count_collective(sizeof own * size_);
  MPI_Allgather(&own, 1, MPI_INT64_T, counts.data(), 1, MPI_INT64_T, MPI_Comm_f2c(handle_));
  return counts;
}

void Communicator::gather_bytes(const void* own, std::span<const std::int64_t> counts,
                                std::size_t item_bytes, void* all) const {
  const auto bytes = static_cast<std::int64_t>(item_bytes);
  std::vector<std::int64_t> starts{0};
  for (const std::int64_t count : counts) starts.push_back(starts.back() + count * bytes);
  auto* target = static_cast<char*>(all);
  std::copy_n(static_cast<const char*>(own), counts[rank_] * bytes, target + starts[rank_]);
  count_collective(starts.back());
  in_pieces({0, starts.back()}, 1, [&](std::int64_t at, int piece) {
    const auto within = [&](int rank) {
      return static_cast<int>(std::clamp<std::int64_t>(starts[rank] - at, 0, piece));
    };
    std::vector<int> places(size_);
    std::vector<int> sizes(size_);
    for (int rank = 0; rank < size_; ++rank) {
      places[rank] = within(rank);
      sizes[rank] = within(rank + 1) - within(rank);
    }
    MPI_Allgatherv(MPI_IN_PLACE, 0, MPI_BYTE, target + at, sizes.data(), places.data(), MPI_BYTE,
                   MPI_Comm_f2c(handle_));
  });
}

void Communicator::together(const std::function<void()>& work) const {
  std::string report;  // the exit status as a digit, then the message
  try {
    work();
  } catch (const std::bad_alloc&) {
    report = "1out of memory. Use fewer particles, or more nodes.";
  } catch (const std::exception& error) {
    report = fmt::format("{}{}", exit_status(error), error.what());
  }
  int first = report.empty() ? size_ : rank_;
  count_collective(sizeof first);
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Iallreduce(MPI_IN_PLACE, &first, 1, MPI_INT, MPI_MIN, MPI_Comm_f2c(handle_), &request);
  if (report.empty()) {
    MPI_Wait(&request, MPI_STATUS_IGNORE);
    if (first == size_) return;
  } else if (!completes_within(request, 30 + 10.0 * rank_ / size_)) {
    // The others are stuck inside a library's collective call, waiting for this rank.
    abort_job(report.substr(1), report.front() - '0');
  }
  broadcast(report, first);
  if (report.front() == '2') throw InputError("{}", report.substr(1));
  throw Failure("{}", report.substr(1));
}

void Communicator::on_root(const std::function<void()>& work) const {
  together([&] {
    if (is_root()) work();
  });
}

}  // namespace thalweg
