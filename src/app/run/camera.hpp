#pragma once

#include <cstdint>

#include "base/core/archive.hpp"
#include "io/result/fields.hpp"
#include "io/result/film.hpp"

namespace rarefy {

/// Films a 1D run for its x-t diagram, at evenly spaced steps. Whenever the film is full, every
/// other frame goes. So the frames do not hang on the end time, which a resumed run may change.
class Camera {
 public:
  [[nodiscard]] bool wants(std::int64_t step) const { return step % stride_ == 0; }
  void take(std::int64_t step, const Fields& fields);

  /// The film, with further frames from before its first and after its last.
  [[nodiscard]] Film film(const std::vector<Fields>& further) const;

  void save(ArchiveWriter& archive) const;
  void load(ArchiveReader& archive);

 private:
  Film film_;
  std::vector<double> steps_;  ///< of each frame
  std::int64_t stride_ = 1;
};

}  // namespace rarefy
