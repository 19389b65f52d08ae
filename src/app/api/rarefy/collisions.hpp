#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "rarefy/errors.hpp"

namespace rarefy {
inline namespace api {

struct CollisionGrid {
  /// The box is [-half_width, half_width] along each axis. About 8 thermal speeds suits most uses.
  double half_width = 0;
  int modes = 32;                 ///< N: points along each axis; even
  int dimensions = 3;             ///< of velocity space: 2 or 3
  int directions = 8;             ///< M; even and at least 4 in 3D
  int terms = 4;                  ///< of the kernel of a VHS or VSS gas
  bool single_precision = false;  ///< for the transforms
};

/// The fast spectral Boltzmann operator, on a caller's own arrays. An array has size() values, at
/// the tensor product of points(), with the last velocity component running fastest.
///
/// This is the method as published: it conserves momentum and energy, and vanishes on a Maxwellian,
/// only to the accuracy of the grid. Every call throws InputError for arguments that do not fit.
class Collisions {
 public:
  using RadialFunction = std::function<double(double)>;

  /// `gas` is the YAML value of a case's `gas` key, such as "argon".
  static Collisions of_gas(const std::string& gas, const CollisionGrid& grid,
                           bool reduced_units = false);

  /// The Carleman kernel a(|x|) b(|y|), for collisions that take v to v + x and its partner to
  /// v + y. Hard spheres of diameter d have a = b = d.
  static Collisions of_kernel(const RadialFunction& a, const RadialFunction& b,
                              const CollisionGrid& grid);

  /// The velocities along each axis: the centres of `modes` equal cells.
  [[nodiscard]] const std::vector<double>& points() const;
  [[nodiscard]] std::size_t size() const;

  /// q = Q(f, f). It uses all threads, so make one call at a time.
  void evaluate(std::span<const double> f, std::span<double> q);
  /// q = Q(f, g): the rate of change of g as its molecules are scattered by those of f.
  void evaluate(std::span<const double> f, std::span<const double> g, std::span<double> q);

 private:
  struct Engine;
  explicit Collisions(std::shared_ptr<Engine> engine) : engine_(std::move(engine)) {}
  std::shared_ptr<Engine> engine_;
};

}  // namespace api
}  // namespace rarefy
