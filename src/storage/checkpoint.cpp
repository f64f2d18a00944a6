#include "storage/checkpoint.hpp"

#include "core/system.hpp"
#include "core/version.hpp"

namespace thalweg {

void write_checkpoint(const Communicator& communicator, const std::filesystem::path& folder,
                      const std::string& identity,
                      const std::function<void(CheckpointWriter&)>& fill) {
  const std::filesystem::path path = folder / checkpoint_file_name;
  try {
    h5::File file = h5::File::create(draft_of(path), communicator);
    file.stamp("The state of a run, from which 'thalweg run --restart' goes on");
    file.set_integer("format_version", checkpoint_format_version);
    file.set_text("identity", identity);
    CheckpointWriter writer(communicator, file);
    fill(writer);
    communicator.together([&] { file.flush(); });
    communicator.together([&] { file.close(); });
  } catch (const std::exception&) {
    std::error_code ignored;
    std::filesystem::remove(draft_of(path), ignored);
    throw;
  }
  communicator.on_root([&] { publish(path); });
}

}  // namespace thalweg
