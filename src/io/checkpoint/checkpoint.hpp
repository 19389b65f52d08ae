#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "base/core/archive.hpp"
#include "base/parallel/communicator.hpp"
#include "io/output/write_vtk.hpp"

// docs/checkpoints.md describes the file.

namespace rarefy {

/// What a checkpoint holds beside the solver's state.
struct RunRecord {
  std::string requested_case;  ///< YAML, before planning
  std::string planned_case;    ///< YAML
  std::vector<std::string> warnings;
  std::vector<Snapshot> snapshots;
  double wall_seconds = 0;
};

enum class Durability {
  cached,  ///< outlasts the process
  on_disk  ///< outlasts a power cut
};

/// Replaces `file` atomically. Every rank calls it, and `save` gives the solver's state; each
/// writes its own parts. A failure throws RunError on rank 0, once the other ranks have returned or
/// can.
void write_checkpoint(const std::filesystem::path& file, const RunRecord& record,
                      const std::function<void(ArchiveWriter&)>& save, Durability durability,
                      const Communicator& ranks = {});

/// Throws InputError, with the file's name, unless every byte is as it was written and the format
/// is one that we read. One rank's call is enough.
void verify_checkpoint(const std::filesystem::path& file);

/// A checkpoint that was verified. Each rank opens it for itself.
class CheckpointReader final : public ArchiveReader {
 public:
  explicit CheckpointReader(const std::filesystem::path& file);
  ~CheckpointReader() override;

  [[nodiscard]] RunRecord record() const;
  [[nodiscard]] bool lacks(const std::string& name) const override;
  std::vector<double> get(const std::string& name) override;
  void get_part(const std::string& name, std::size_t offset, std::span<double> part) override;

 private:
  class File;
  std::unique_ptr<File> file_;
};

}  // namespace rarefy
