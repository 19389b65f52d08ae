#pragma once

#include <optional>

#include "base/parallel/communicator.hpp"
#include "io/output/scratch_folder.hpp"

namespace rarefy {

/// One scratch folder for all the ranks.
class SharedFolder {
 public:
  SharedFolder() {
    if (world_.rank() == 0) own_.emplace();
    path_ = world_.first_text(own_ ? own_->path().string() : "");
  }
  SharedFolder(const SharedFolder&) = delete;
  SharedFolder& operator=(const SharedFolder&) = delete;
  ~SharedFolder() { wait_for_all(); }

  void wait_for_all() const {
    double nothing = 0;
    world_.max({&nothing, 1});
  }
  std::filesystem::path operator/(const std::string& name) const { return path_ / name; }

 private:
  Communicator world_ = Communicator::world();
  std::optional<ScratchFolder> own_;
  std::filesystem::path path_;
};

}  // namespace rarefy
