#pragma once

#include <array>
#include <string>

#include "base/core/archive.hpp"
#include "physics/boundary/boundary.hpp"
#include "physics/phase/phase_space.hpp"
#include "space/partition/partition.hpp"

namespace rarefy {

/// What the Strang solver remembers of the face distributions' moments: their time integrals, in
/// all and over the last step, and their values on either side of that step. Each rank holds a
/// share of the integrals, so the calls that return new moments, and save(), are collective.
class FaceRecord {
 public:
  /// The arguments must outlive it. It keeps the instants only for `trapezoidal` steps.
  FaceRecord(const Partition& partition, const PhaseSpace& phase, const Boundaries& boundaries,
             bool trapezoidal);

  /// Adds up what measure(faces) gives on each rank, in faces that start at zero.
  template <class Measure>
  [[nodiscard]] MomentField measured(const Measure& measure) const {
    const MomentField faces(entries());
    measure(faces);
    return summed(faces);
  }

  /// Between these, transport adds to crossing().
  void begin_step();
  void end_step();
  [[nodiscard]] const MomentField& crossing() const { return last_crossed_; }

  /// The integral since the start.
  [[nodiscard]] MomentField crossed() const { return summed(crossed_); }
  /// The mean over the last step, which was `dt` long.
  [[nodiscard]] MomentField mean(double dt) const;
  /// That, with the change since the step's middle, which the instants give. They stand alone where
  /// nothing `collides` and so nothing is split, and on a face whose pressure is set at each
  /// instant.
  [[nodiscard]] MomentField at_end(double dt, bool collides) const;

  void save(ArchiveWriter& archive) const;
  void load(ArchiveReader& archive);

  std::array<MomentField, 2> instants;  ///< before the last step, and after it

 private:
  [[nodiscard]] std::size_t entries() const;
  [[nodiscard]] MomentField summed(MomentField share) const;
  [[nodiscard]] MomentField load_faces(ArchiveReader& archive, const std::string& name) const;

  const Partition& partition_;
  const PhaseSpace& phase_;
  const Boundaries& boundaries_;
  bool trapezoidal_;
  MomentField crossed_, last_crossed_;
};

}  // namespace rarefy
