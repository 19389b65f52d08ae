#pragma once

#include <vector>

#include "physics/gas/deflection.hpp"
#include "physics/gas/gas.hpp"

namespace rarefy {

/// What a potential makes of collisions. Energies and temperatures are in its epsilon, and areas in
/// pi sigma^2.
class Scattering {
 public:
  /// Computed on first use, in about a tenth of a second.
  static const Scattering& of(Potential potential);

  [[nodiscard]] CrossSections at_energy(double energy) const;

  /// Omega(l, s), over that of hard spheres. l = 1, 2 or 4 selects among the CrossSections.
  [[nodiscard]] double collision_integral(int l, int s, double temperature) const;

  /// The same for l = s = 2, from a table.
  [[nodiscard]] double viscosity_area(double temperature) const;
  /// The total cross-section of our kernel, averaged over the collisions.
  [[nodiscard]] double collision_area(double temperature) const;
  /// The power of a molecule's speed that takes its collision rate from the mean to the tails'.
  [[nodiscard]] double frequency_exponent(double temperature) const;
  [[nodiscard]] SonineFactors sonine(double temperature) const;

 private:
  /// A positive function, at equal steps in the logarithm of its argument. It is cubic between
  /// them, in logarithms, and a power beyond them.
  class Curve {
   public:
    Curve(double first, double step) : first_(first), step_(step) {}

    [[nodiscard]] int size() const { return static_cast<int>(logarithms_.size()); }
    [[nodiscard]] double argument(int index) const;
    void append(double value);
    [[nodiscard]] double operator()(double argument) const;

   private:
    double first_, step_;
    std::vector<double> logarithms_;
  };

  explicit Scattering(Potential potential);

  Curve first_, second_, fourth_;                                     ///< of the energy
  Curve viscosity_area_, collision_area_, viscosity_, conductivity_;  ///< of the temperature
};

}  // namespace rarefy
