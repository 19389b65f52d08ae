#pragma once

#include <vector>

#include "io/result/fields.hpp"
#include "setup/case/start.hpp"
#include "setup/start/resample.hpp"

namespace rarefy {

/// The state at the start, on a mesh that is cut further at the samples and at the edges of the
/// initial regions. What the samples do not give comes from those regions.
class Pieces {
 public:
  /// The case must outlive it.
  Pieces(const Case& problem, const Samples& samples, std::vector<std::vector<double>> edges);

  [[nodiscard]] std::size_t size() const;
  [[nodiscard]] Vector centre(std::size_t piece) const;
  [[nodiscard]] CellState state(std::size_t piece) const;
  /// The cells of the mesh, each with the mass, momentum and energy of its pieces.
  [[nodiscard]] Fields cell_means() const;

 private:
  /// The piece's stretch of each axis.
  [[nodiscard]] Bounds bounds(std::size_t piece) const;

  const Case& problem_;
  std::vector<std::vector<double>> edges_, cuts_;
  std::vector<Block> fields_;
};

}  // namespace rarefy
