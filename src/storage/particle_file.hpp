#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "parallel/communicator.hpp"
#include "storage/hdf5.hpp"
#include "storage/result_grid.hpp"

namespace thalweg {

inline constexpr const char* particle_file_name = "particles.h5";
/// Holds the SPH particles of a run whose particles.h5 holds tracers.
inline constexpr const char* fluid_file_name = "fluid.h5";

/// One dataset of particles.h5.
struct Variable {
  std::string path;
  std::string label;  ///< its name in ParaView, if it is shown there
  std::string units;
  std::string description;
  h5::Type type = h5::Type::float64;
  int components = 1;
  bool in_each_frame = true;  ///< or else it has one row
  std::int64_t cells = 0;     ///< the width of a map; others have a column for each particle

  std::string name() const { return path.substr(path.find('/') + 1); }
};

struct FileLayout {
  std::int64_t columns = 0;
  std::vector<Variable> variables;
  int compression = 0;  ///< the level of deflate
  bool wants_vtp = false;
  std::int64_t expected_columns = 0;  ///< if the file is to grow wider as the run goes on

  std::int64_t width_of(const Variable& variable) const {
    return variable.cells > 0 ? variable.cells : columns;
  }
  double bytes(double frames) const;
};

/// How many columns a chunk of the file holds, and a rank writes at a time. It bounds the output
/// buffers, and does not depend on the number of ranks.
std::int64_t slab_of(std::int64_t columns);

/// Some columns of one row of several datasets, by their paths.
using RowValues = std::vector<std::pair<std::string, const void*>>;

/// particles.h5 while a run writes it; every call is collective. HDF5 cannot change a file's
/// structure in one step, so that is done in a draft, which takes the file's name once it is on the
/// disk. A frame's time is written after its data. So whenever the run dies the file opens, and the
/// frames that have a time are whole.
class ParticleFile {
 public:
  /// Creates it as a draft, with `texts` as attributes. Only rank 0 is asked for the grid.
  ParticleFile(const Communicator& communicator, const std::filesystem::path& path,
               const FileLayout& layout, std::int64_t frames,
               const std::function<ResultGrid()>& grid,
               const std::map<std::string, std::string>& texts);

  /// Opens it to write the frames that it was made for.
  ParticleFile(const Communicator& communicator, const std::filesystem::path& path,
               const FileLayout& layout);

  /// Copies it to a draft for other frames. `times` has one for each, NaN for those to come.
  ParticleFile(const Communicator& communicator, const std::filesystem::path& path,
               const FileLayout& layout, const std::vector<double>& times,
               const std::map<std::string, std::string>& texts);

  bool is_draft() const { return is_draft_; }
  /// Gives a draft the file's name.
  void publish();

  /// While set, a published file keeps its datasets of one row, which hold a later state than the
  /// frames that are being written again.
  void keep_single_rows(bool keeps) { keeps_single_rows_ = keeps; }

  /// Not inline, since Clang 15 crashes on that when it compiles for HIP.
  bool has(const std::string& path) const;

  std::int64_t columns() const { return layout_.columns; }
  /// Makes sure of so many columns. The new ones are empty in earlier frames.
  void widen(std::int64_t columns);

  /// Each rank gives its own columns. Datasets that the layout lacks are passed over.
  void write(std::int64_t row, Range columns, const RowValues& values);
  void finish_frame(std::int64_t frame, double time);

  /// Waits until all that has been written is on the disk.
  void flush();
  void close();

 private:
  struct OpenVariable {
    Variable variable;
    h5::Dataset dataset;
  };

  void open_datasets();
  /// Goes on in a copy.
  void become_draft();
  void set_times(const std::vector<double>& times);

  Communicator communicator_;
  std::filesystem::path path_;
  FileLayout layout_;
  bool is_draft_ = true;
  bool keeps_single_rows_ = false;
  h5::File file_;
  std::map<std::string, OpenVariable> datasets_;
};

}  // namespace thalweg
