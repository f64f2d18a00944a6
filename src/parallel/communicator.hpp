#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

namespace thalweg {

struct Range {
  std::int64_t begin = 0;
  std::int64_t end = 0;

  std::int64_t size() const { return end - begin; }
};

/// Runs of these lengths, one after another.
std::vector<Range> packed(std::span<const std::int64_t> counts, std::int64_t first = 0);

/// Which items go to and come from each rank in an exchange.
struct Routes {
  std::vector<Range> send;
  std::vector<Range> receive;
};

/// A group of ranks. Every method but rank() and size() is collective.
class Communicator {
 public:
  static Communicator world();
  static Communicator self();

  int rank() const { return rank_; }
  int size() const { return size_; }
  bool is_root() const { return rank_ == 0; }

  /// The MPI communicator as a Fortran handle, which needs no mpi.h to pass on.
  int handle() const { return handle_; }

  int ranks_on_this_node() const;

  std::int64_t sum(std::int64_t value) const;
  void sum(std::span<std::int64_t> values) const;
  void sum(std::span<double> values) const;
  /// The sums over the ranks below this one.
  void sum_below(std::span<std::int64_t> values) const;
  void min(std::span<std::int64_t> values) const;
  double max(double value) const;
  void broadcast(std::string& text, int from) const;

  /// The items of all ranks, in rank order.
  template <class T>
  std::vector<T> gather_all(const std::vector<T>& own) const {
    const Routes routes = route(std::vector<Range>(size_, {0, std::ssize(own)}));
    std::vector<T> all(routes.receive.back().end);
    exchange(routes, own.data(), all.data(), sizeof(T));
    return all;
  }

  /// Tells each rank what it will receive. Items arrive in rank order, packed from `first` on.
  Routes route(std::vector<Range> send, std::int64_t first = 0) const;
  /// The same where items go only to `neighbours`, which all name this rank among their own.
  Routes route_among(std::span<const int> neighbours, std::vector<Range> send) const;
  void exchange(const Routes& routes, const void* from, void* to, std::size_t item_bytes) const;

  /// Runs `work`. If it throws on any rank, the lowest such rank's error is thrown on all; or, if
  /// that leaves others waiting in `work`, the job is aborted with it.
  void together(const std::function<void()>& work) const;

  /// What `work` returns, with its errors shared likewise.
  template <class Work>
  auto make(const Work& work) const {
    std::unique_ptr<decltype(work())> made;
    together([&] { made = std::make_unique<decltype(work())>(work()); });
    return std::move(*made);
  }

  /// Runs `work` on rank 0 alone, and shares its error likewise.
  void on_root(const std::function<void()>& work) const;

 private:
  explicit Communicator(int handle);

  int handle_;
  int rank_ = 0;
  int size_ = 1;
};

}  // namespace thalweg
