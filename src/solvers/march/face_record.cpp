#include "solvers/march/face_record.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

namespace rarefy {

FaceRecord::FaceRecord(const Partition& partition, const PhaseSpace& phase,
                       const Boundaries& boundaries, bool trapezoidal)
    : partition_(partition),
      phase_(phase),
      boundaries_(boundaries),
      trapezoidal_(trapezoidal),
      crossed_(entries()),
      last_crossed_(crossed_) {}

std::size_t FaceRecord::entries() const { return 2 * boundaries_[0].size() * phase_.components(); }

MomentField FaceRecord::summed(MomentField share) const {
  partition_.ranks().sum(share.numbers());
  return share;
}

void FaceRecord::begin_step() {
  std::fill(last_crossed_.begin(), last_crossed_.end(), MomentVector{});
}

void FaceRecord::end_step() {
  for (std::size_t face = 0; face < crossed_.size(); ++face) {
    for (int j = 0; j < moment_count; ++j) crossed_[face][j] += last_crossed_[face][j];
  }
}

MomentField FaceRecord::mean(double dt) const {
  MomentField faces = summed(last_crossed_);
  for (double& value : faces.numbers()) value /= dt;
  return faces;
}

MomentField FaceRecord::at_end(double dt, bool collides) const {
  MomentField faces = mean(dt);
  const std::span<double> values = faces.numbers();
  for (std::size_t i = 0; i < values.size(); ++i)
    values[i] += (instants[1].numbers()[i] - instants[0].numbers()[i]) / 2;
  for (int b = 0; b < phase_.points_in(faces); ++b) {
    const Boundary& boundary = boundaries_[0][b % partition_.space().boundary_points()];
    if (!collides || boundary.condition().type == BoundaryType::pressure)
      std::ranges::copy(phase_.at(instants[1], b),
                        &faces[std::size_t{1} * b * phase_.components()]);
  }
  return faces;
}

void FaceRecord::save(ArchiveWriter& archive) const {
  archive.put("crossed", summed(crossed_).numbers());
  archive.put("last_crossed", summed(last_crossed_).numbers());
  if (!trapezoidal_) return;
  archive.put("instant_before", instants[0].numbers());
  archive.put("instant_after", instants[1].numbers());
}

void FaceRecord::load(ArchiveReader& archive) {
  if (partition_.ranks().rank() == 0) {  // these are sums over the ranks
    crossed_ = load_faces(archive, "crossed");
    last_crossed_ = load_faces(archive, "last_crossed");
  }
  if (trapezoidal_)
    instants = {load_faces(archive, "instant_before"), load_faces(archive, "instant_after")};
}

/// An older checkpoint lacks the arrivals, which are then NaN until the next step.
MomentField FaceRecord::load_faces(ArchiveReader& archive, const std::string& name) const {
  std::vector<double> numbers = archive.get(name);
  numbers.resize(entries() * moment_count, std::nan(""));
  return MomentField(as_moments(numbers));
}

}  // namespace rarefy
