#pragma once

#include "space/element/cell_samples.hpp"
#include "space/partition/partition.hpp"

namespace rarefy {

/// A row of velocity nodes for each sample in this rank's cells. It refers to all that it is given.
class SampledRows {
 public:
  SampledRows(const CellSamples& samples, const Partition& partition, const Distribution& rows)
      : samples_(&samples), partition_(&partition), rows_(&rows) {}

  [[nodiscard]] const CellSamples& samples() const { return *samples_; }
  [[nodiscard]] const Distribution& rows() const { return *rows_; }
  /// The row of a cell's first sample.
  [[nodiscard]] std::size_t first_row(int cell) const {
    return samples_->first(cell) - samples_->starts()[partition_->subdomains().begin()];
  }
  [[nodiscard]] double* row(int cell, int sample) const {
    return &(*rows_)(first_row(cell) + sample, 0);
  }
  /// That of a point, in a cell that keeps all of its own.
  [[nodiscard]] double* at_point(int point) const {
    const int points = partition_->space().element.points();
    return row(point / points, point % points);
  }

 private:
  const CellSamples* samples_;
  const Partition* partition_;
  const Distribution* rows_;
};

/// The number of samples in this rank's cells.
inline int own_count(const CellSamples& samples, const Subdomains& subdomains) {
  return static_cast<int>(samples.starts()[subdomains.end()] -
                          samples.starts()[subdomains.begin()]);
}

/// Rows that are kept for a few cells only, at all of their points.
struct TappedCells {
  /// wanted(cell) picks them.
  template <class Wanted>
  TappedCells(const Partition& partition, std::size_t length, const Wanted& wanted)
      : samples(partition.space(), choices_of(partition.space(), wanted)),
        rows("tapped", own_count(samples, partition.subdomains()), length) {}

  CellSamples samples;
  Distribution rows;

 private:
  template <class Wanted>
  static std::vector<CellSamples::Choice> choices_of(const Discretisation& space,
                                                     const Wanted& wanted) {
    std::vector<CellSamples::Choice> choices(space.cells());
    for (int cell = 0; cell < space.cells(); ++cell) {
      if (wanted(cell)) choices[cell].counts = CellSamples::all_of(space.element);
    }
    return choices;
  }
};

}  // namespace rarefy
