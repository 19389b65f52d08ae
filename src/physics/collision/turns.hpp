#pragma once

#include <array>
#include <vector>

#include "base/fft/transform.hpp"
#include "physics/collision/directions.hpp"

namespace rarefy {

/// Up to eight directions of a level are images of one another, under reflections in v_y and v_z
/// and the exchange of the two. If such a turn T takes d to e, then
///   gain_e[f](T v) = gain_d[f o T](v).
/// So one direction's filters serve them all, on turned spectra.
template <class Real>
class Turns {
 public:
  /// A direction, as the image of the first of its kind. Turn 0 changes nothing.
  struct Image {
    int source = 0, turn = 0;
  };
  static constexpr int count = 8;

  /// Unless they are `wanted`, each direction is its own source. If they are, the grid must have
  /// the same modes and half-width in v_y and v_z.
  Turns(const DirectionSet& directions, const Modes& modes, const Transform<Real>& transform,
        bool wanted);

  [[nodiscard]] Image of(int direction) const { return images_[direction]; }
  [[nodiscard]] bool any() const { return any_; }

  // The rest is for turns other than 0 that some direction has.

  /// For each place k of the transform's input, that of T k.
  [[nodiscard]] const std::vector<int>& modes(int turn) const { return tables_[turn].modes; }
  /// From the spectrum of f to that of f o T.
  void turn_spectrum(int turn, const SplitComplex<Real>& given, SplitComplex<Real>& turned) const;
  /// sum(T v) += values(v), in the transform's output.
  void add_back(int turn, const Real* values, Real* sum) const;

 private:
  struct Table {
    std::vector<int> modes, points;
    SplitComplex<Real> phases;  ///< since T turns about the grid's centre, not its first point
    bool modes_run = false, points_run = false;  ///< they move in short runs of neighbours
  };

  [[nodiscard]] static Table tabulate(int turn, const Modes& n, const Transform<Real>& transform);

  std::vector<Image> images_;
  std::array<Table, count> tables_;
  bool any_ = false;
};

}  // namespace rarefy
