#pragma once

namespace rarefy {

inline constexpr double boltzmann_constant = 1.380649e-23;  ///< J/K

enum class MolecularModel { hard_sphere, vhs, vss, power_law };

/// A monatomic gas in Bird's conventions: viscosity ~ T^omega.
///
/// A power-law gas (the family of Mouhot and Pareschi's appendix, gamma = 2 (1 - omega)) has the
/// strength that gives it the first-approximation viscosity of the VHS gas with the same
/// `diameter` and `omega`, in two velocity dimensions as in three.
struct Gas {
  MolecularModel model = MolecularModel::hard_sphere;
  double mass = 0;
  double diameter = 0;  ///< at the reference temperature
  double reference_temperature = 273;
  double omega = 0.5;
  double alpha = 1;
  int dimensions = 3;                     ///< of velocity space; 2 only for power_law
  double boltzmann = boltzmann_constant;  ///< 1 in reduced units

  /// The collision rate goes as the relative speed to this power.
  [[nodiscard]] double gamma() const { return 2 * (1 - omega); }
  /// c_p / c_v: 5/3, or 2 in two velocity dimensions.
  [[nodiscard]] double heat_capacity_ratio() const { return (dimensions + 2.0) / dimensions; }
  [[nodiscard]] double sound_speed(double temperature) const;
  /// sqrt(k T / m)
  [[nodiscard]] double thermal_speed(double temperature) const;
  /// 1 / (sqrt(2) pi d^2 n), with d^2 = diameter^2 (T_ref / T)^(omega - 1/2).
  [[nodiscard]] double mean_free_path(double number_density, double temperature) const;
  /// The first Chapman-Enskog approximation, from which DSMC codes take their diameters.
  [[nodiscard]] double first_viscosity(double temperature) const;
};

/// The converged Chapman-Enskog coefficients. Finding them takes about a millisecond.
class TransportCoefficients {
 public:
  explicit TransportCoefficients(const Gas& gas);

  [[nodiscard]] double viscosity(double temperature) const;
  [[nodiscard]] double conductivity(double temperature) const;
  [[nodiscard]] double prandtl() const;
  /// Converged value over first approximation: 1.016034 and 1.025218 for hard spheres.
  [[nodiscard]] double viscosity_factor() const { return viscosity_factor_; }
  [[nodiscard]] double conductivity_factor() const { return conductivity_factor_; }

 private:
  Gas gas_;
  double viscosity_factor_ = 1;
  double conductivity_factor_ = 1;
};

}  // namespace rarefy
