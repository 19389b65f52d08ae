#pragma once

namespace rarefy {

/// The mean of f over what crosses a cell's downstream face in one step. It integrates the
/// parabola through three cell means, which is third order, and limits the result so that no new
/// extremum appears (Leonard's ULTIMATE QUICKEST scheme, 1991, on unequal cells).
class FaceValue {
 public:
  /// Widths in the direction of flight. One of 0 stands for a value at the face itself.
  FaceValue(double upstream, double width, double downstream, double dt);

  /// `slowness` is 1 / speed.
  void operator()(int count, const double* speed, const double* slowness, const double* upstream,
                  const double* centre, const double* downstream, double* face) const;

 private:
  double courant_, ahead_, ahead_slope_, behind_, behind_slope_;
};

}  // namespace rarefy
