#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "parallel/communicator.hpp"
#include "storage/hdf5.hpp"
#include "storage/result_grid.hpp"

namespace thalweg {

inline constexpr const char* particle_file_name = "particles.h5";

/// One dataset of particles.h5.
struct Variable {
  std::string path;
  std::string label;  ///< its name in ParaView; empty for a coordinate
  std::string units;
  std::string description;
  h5::Type type = h5::Type::float64;
  int components = 1;
};

struct FrameLayout {
  std::int64_t columns = 0;
  std::vector<Variable> variables;

  double bytes_in_frame() const;

  /// How many columns a chunk of the file holds, and a rank writes at a time. It bounds the
  /// output buffers, and does not depend on the number of ranks.
  std::int64_t slab() const;
};

/// particles.h5 while a run writes it. Its structure is complete and on disk from the start, and a
/// frame's time is written after its data. So whenever the run dies the file opens, and the frames
/// that have a time are whole.
class ParticleFile {
 public:
  /// Collective. Only rank 0 needs the grid's coordinates.
  ParticleFile(const Communicator& communicator, const std::filesystem::path& folder,
               const FrameLayout& layout, std::int64_t frames, const ResultGrid& grid,
               const std::string& resolved_case);

  /// Collective: each rank gives its own columns of every variable, in the layout's order.
  void write(std::int64_t frame, Range columns, const std::vector<const void*>& values);
  void finish_frame(std::int64_t frame, double time);
  void close();

 private:
  Communicator communicator_;
  FrameLayout layout_;
  h5::File file_;
  std::vector<h5::Dataset> datasets_;
};

}  // namespace thalweg
