#pragma once

#include <algorithm>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "parallel/communicator.hpp"
#include "storage/hdf5.hpp"

namespace thalweg {

inline constexpr const char* checkpoint_file_name = "checkpoint.h5";

/// A checkpoint being written: named lists of numbers. Every call is collective.
class CheckpointWriter {
 public:
  CheckpointWriter(const Communicator& communicator, h5::File& file)
      : communicator_(communicator), file_(file) {}

  /// A list of `total` values, of which this rank holds the `share`.
  template <class T>
  void add(const std::string& name, std::int64_t total, Range share, const T* values) {
    h5::Dataset dataset = file_.add(name, h5::type_of<T>(), {total});
    const std::int64_t piece = longest_message / static_cast<std::int64_t>(sizeof(T));
    const double longest = communicator_.max(static_cast<double>(share.size()));
    for (std::int64_t done = 0; static_cast<double>(done) < longest; done += piece) {
      const std::int64_t at = std::min(done, share.size());
      communicator_.together([&] {
        dataset.write({{share.begin + at}, {std::min(piece, share.size() - at)}}, h5::type_of<T>(),
                      values + at, h5::writes_collectively(communicator_));
      });
    }
  }

  /// A list that is the same on every rank.
  template <class T>
  void add(const std::string& name, const std::vector<T>& values) {
    add(name, std::ssize(values), {0, communicator_.is_root() ? std::ssize(values) : 0},
        values.data());
  }

 private:
  Communicator communicator_;
  h5::File& file_;
};

/// Collective. The folder's earlier checkpoint stays until the new one is whole and on the disk.
void write_checkpoint(const Communicator& communicator, const std::filesystem::path& folder,
                      const std::string& identity,
                      const std::function<void(CheckpointWriter&)>& fill);

}  // namespace thalweg
