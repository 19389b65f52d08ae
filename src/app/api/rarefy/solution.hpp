#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace rarefy {
inline namespace api {

/// What the gas does to a face, patch or solid: means over its area.
struct BoundaryLoad {
  double area = 0;  ///< 1 in 1D, per metre of depth in planar 2D; a total is a mean times this
  double pressure = 0;
  std::array<double, 3> traction{};  ///< force per area on the boundary
  double heat_flux = 0;              ///< into the boundary, in its own frame
  double mass_flux = 0;              ///< out of the gas
  double incident_mass_flux = 0;     ///< what arrives
  std::array<double, 3> force{};     ///< in all; about an axis, along x alone
  /// On a wall, about the axis of revolution; or else on a solid, about its centre.
  std::optional<std::array<double, 3>> torque{};
  std::optional<double> drag_coefficient{};  ///< of a solid in a free stream, on its frontal area
  /// Of a wall that oscillates: as in summary.json, for all of its area.
  std::optional<double> damping{}, spring{};
};

/// The last state of a run, in the case's units.
struct Solution {
  bool converged = false;  ///< reached the end time, or the steady tolerance
  std::string failure;     ///< why not
  std::vector<std::string> warnings;
  std::int64_t steps = 0;
  double time = 0;
  double mass = 0;

  /// The cell edges along each axis of space. A space-homogeneous case has no axis and one cell.
  std::vector<std::vector<double>> edges;
  /// A value for each cell, x running fastest. The names are those of profile.csv's columns, and
  /// `solid`, which is 1 in a solid cell and 0 in gas.
  std::map<std::string, std::vector<double>> fields;
  std::map<std::string, BoundaryLoad> boundaries;
  std::vector<std::string> notes{};  ///< remarks that cast no doubt on the result
  /// The columns of probes.csv, by name; none without `output.probes`.
  std::map<std::string, std::vector<double>> probes{};
  /// The run's estimate, as a share of the flow's signal; none if it could make none.
  std::optional<double> discretisation_error{};
  std::vector<std::string> species{};  ///< their names, in the case's order; none for one gas
  /// Each species' part of each boundary's load, by boundary and then by species.
  std::map<std::string, std::map<std::string, BoundaryLoad>> species_boundaries{};
  /// x is the axis, y the radius and z the azimuth, and totals are of the whole revolution.
  bool axisymmetric = false;
  /// On an unstructured mesh, each cell's corners, anticlockwise; a triangle repeats its third.
  /// `edges` then hold only the ends of the domain, and there is no `dx` or `dy`.
  std::vector<std::array<std::array<double, 2>, 4>> corners{};
  std::optional<double> conductance{};  ///< m^3/s, where the openings hold just two pressures
  std::optional<double> throughput{};   ///< Pa m^3/s, where gas is driven through the domain
  /// Each boundary's two parts under an oscillation, as in summary.json; none without one.
  std::map<std::string, BoundaryLoad> boundaries_in_phase{}, boundaries_quadrature{};
  /// The numbers under `duct` in summary.json, and the columns of duct.csv; none without a duct.
  std::map<std::string, double> duct{};
  std::map<std::string, std::vector<double>> along_duct{};

  /// Each throws InputError, with the names that there are, for one that there is not.
  [[nodiscard]] const std::vector<double>& field(const std::string& name) const&;
  [[nodiscard]] std::vector<double> field(const std::string& name) const&&;
  [[nodiscard]] BoundaryLoad boundary(const std::string& name) const;
  /// One species' own `number_density`, `mole_fraction`, `velocity_x` (or y or z) or `temperature`.
  [[nodiscard]] std::vector<double> species_field(const std::string& name,
                                                  const std::string& of_species) const;
  [[nodiscard]] BoundaryLoad species_boundary(const std::string& name,
                                              const std::string& of_species) const;
};

}  // namespace api
}  // namespace rarefy
