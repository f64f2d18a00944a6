#include "parallel/communicator.hpp"

#include <mpi.h>

#include <algorithm>
#include <cstring>
#include <new>

#include "core/error.hpp"
#include "parallel/failure.hpp"

namespace thalweg {
namespace {

/// MPI counts are ints, so longer messages go in pieces.
constexpr std::int64_t longest_message = std::int64_t{1} << 30;

template <class Post>
void post_in_pieces(Range items, std::size_t item_bytes, std::vector<MPI_Request>& requests,
                    const Post& post) {
  const auto size = static_cast<std::int64_t>(item_bytes);
  for (std::int64_t at = items.begin * size; at < items.end * size; at += longest_message) {
    post(at, static_cast<int>(std::min(longest_message, items.end * size - at)),
         &requests.emplace_back());
  }
}

}  // namespace

std::vector<Range> packed(std::span<const std::int64_t> counts, std::int64_t first) {
  std::vector<Range> ranges;
  for (const std::int64_t count : counts) {
    ranges.push_back({first, first + count});
    first += count;
  }
  return ranges;
}

Communicator::Communicator(int handle) : handle_(handle) {
  MPI_Comm_rank(MPI_Comm_f2c(handle_), &rank_);
  MPI_Comm_size(MPI_Comm_f2c(handle_), &size_);
}

Communicator Communicator::world() { return Communicator(MPI_Comm_c2f(MPI_COMM_WORLD)); }

Communicator Communicator::self() { return Communicator(MPI_Comm_c2f(MPI_COMM_SELF)); }

int Communicator::ranks_on_this_node() const {
  MPI_Comm node = MPI_COMM_NULL;
  MPI_Comm_split_type(MPI_Comm_f2c(handle_), MPI_COMM_TYPE_SHARED, rank_, MPI_INFO_NULL, &node);
  int count = 0;
  MPI_Comm_size(node, &count);
  MPI_Comm_free(&node);
  return count;
}

std::int64_t Communicator::sum(std::int64_t value) const {
  sum(std::span(&value, 1));
  return value;
}

void Communicator::sum(std::span<std::int64_t> values) const {
  MPI_Allreduce(MPI_IN_PLACE, values.data(), static_cast<int>(values.size()), MPI_INT64_T, MPI_SUM,
                MPI_Comm_f2c(handle_));
}

void Communicator::sum_below(std::span<std::int64_t> values) const {
  MPI_Exscan(MPI_IN_PLACE, values.data(), static_cast<int>(values.size()), MPI_INT64_T, MPI_SUM,
             MPI_Comm_f2c(handle_));
  if (is_root()) std::fill(values.begin(), values.end(), 0);
}

void Communicator::sum(std::span<double> values) const {
  MPI_Allreduce(MPI_IN_PLACE, values.data(), static_cast<int>(values.size()), MPI_DOUBLE, MPI_SUM,
                MPI_Comm_f2c(handle_));
}

void Communicator::min(std::span<std::int64_t> values) const {
  MPI_Allreduce(MPI_IN_PLACE, values.data(), static_cast<int>(values.size()), MPI_INT64_T, MPI_MIN,
                MPI_Comm_f2c(handle_));
}

double Communicator::max(double value) const {
  MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_MAX, MPI_Comm_f2c(handle_));
  return value;
}

void Communicator::broadcast(std::string& text, int from) const {
  auto size = static_cast<int>(text.size());
  MPI_Bcast(&size, 1, MPI_INT, from, MPI_Comm_f2c(handle_));
  text.resize(size);
  MPI_Bcast(text.data(), size, MPI_CHAR, from, MPI_Comm_f2c(handle_));
}

Routes Communicator::route(std::vector<Range> send, std::int64_t first) const {
  std::vector<std::int64_t> counts(size_);
  std::transform(send.begin(), send.end(), counts.begin(), [](Range to) { return to.size(); });
  MPI_Alltoall(MPI_IN_PLACE, 1, MPI_INT64_T, counts.data(), 1, MPI_INT64_T, MPI_Comm_f2c(handle_));
  return {std::move(send), packed(counts, first)};
}

Routes Communicator::route_among(std::span<const int> neighbours, std::vector<Range> send) const {
  MPI_Comm group = MPI_Comm_f2c(handle_);
  std::vector<std::int64_t> outgoing(size_);
  std::vector<std::int64_t> incoming(size_);
  std::vector<MPI_Request> requests;
  incoming[rank_] = send[rank_].size();
  for (const int other : neighbours) {
    outgoing[other] = send[other].size();
    MPI_Irecv(&incoming[other], 1, MPI_INT64_T, other, 1, group, &requests.emplace_back());
    MPI_Isend(&outgoing[other], 1, MPI_INT64_T, other, 1, group, &requests.emplace_back());
  }
  MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
  return {std::move(send), packed(incoming, 0)};
}

void Communicator::exchange(const Routes& routes, const void* from, void* to,
                            std::size_t item_bytes) const {
  MPI_Comm group = MPI_Comm_f2c(handle_);
  const auto* source = static_cast<const char*>(from);
  auto* target = static_cast<char*>(to);
  std::vector<MPI_Request> requests;
  for (int other = 0; other < size_; ++other) {
    if (other == rank_) continue;
    post_in_pieces(routes.receive[other], item_bytes, requests,
                   [&](std::int64_t at, int bytes, MPI_Request* request) {
                     MPI_Irecv(target + at, bytes, MPI_BYTE, other, 0, group, request);
                   });
    post_in_pieces(routes.send[other], item_bytes, requests,
                   [&](std::int64_t at, int bytes, MPI_Request* request) {
                     MPI_Isend(source + at, bytes, MPI_BYTE, other, 0, group, request);
                   });
  }
  if (const Range kept = routes.send[rank_]; kept.size() > 0) {
    std::memcpy(target + routes.receive[rank_].begin * item_bytes, source + kept.begin * item_bytes,
                kept.size() * item_bytes);
  }
  MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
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
