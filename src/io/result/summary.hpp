#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "base/core/vector.hpp"

namespace rarefy {

/// What the gas does to a boundary, per area.
struct SurfaceLoad {
  double pressure = 0;   ///< on a wall the normal traction; on an open face n k T of the gas there
  Vector traction{};     ///< force on the boundary
  double heat_flux = 0;  ///< into the boundary, in its own frame
  double energy_flux = 0;         ///< the same in the laboratory frame
  double mass_flux = 0;           ///< out of the gas
  double incident_mass_flux = 0;  ///< what arrives
};

/// A small flat piece of a boundary. About an axis it is the ring that its line sweeps out.
struct SurfaceElement {
  Vector centre{};
  Vector size{};    ///< its extent along each axis of the mesh
  Vector normal{};  ///< out of the gas
  SurfaceLoad load;
  double area = 0;

  /// In a plane it is the line from `centre` less half of this to `centre` plus half.
  [[nodiscard]] Point chord() const {
    return {size[0], normal[0] * normal[1] > 0 ? -size[1] : size[1]};
  }
};

/// A face, patch or solid. Totals are `mean` times `area`.
struct BoundaryFigures {
  std::string name;
  double area = 0;  ///< 1 in 1D, per metre of depth in 2D
  SurfaceLoad mean;
  std::vector<SurfaceElement> elements;
  /// Each named species' part of the mean.
  std::vector<std::pair<std::string, SurfaceLoad>> species{};
  /// On a wall, about the axis of revolution; or else on a body, about its centre.
  std::optional<Vector> torque{};
  std::optional<double> drag_coefficient{};  ///< of a body in a free stream, on its frontal area
};

/// Relative change of each total, net of what crossed the boundaries and what the force added.
/// In a steady sweep: the net flow through the boundaries, relative to the one-way flow.
struct Drift {
  double mass = 0;
  double momentum = 0;
  double energy = 0;
};

/// The rows of history.csv, probes.csv or duct.csv. The first column is `time`, `iteration` or `x`.
struct History {
  std::vector<std::string> columns;
  std::vector<std::vector<double>> rows;
};

/// The gas's force on a body, along its motion, is -damping x velocity - spring x displacement,
/// where those are largest.
struct Impedance {
  double damping = 0, spring = 0;
};

/// How the loads follow an oscillation. Each list has an entry for each boundary.
struct Response {
  double frequency = 0;
  std::array<std::vector<BoundaryFigures>, 2> parts{};  ///< in phase, and in quadrature
  std::vector<std::optional<Impedance>> impedances{};   ///< of those that move
  /// From a run in time. It has no elements, species or torques, nor the energy or incident flux.
  bool fitted = false;
};

struct DuctFigures {
  double mass_flow = 0;  ///< from the inlet to the outlet; in a slot, for a unit of its width
  /// At the mean state: delta, G_P, G_T, and the heat flow that a pressure gradient drives.
  double rarefaction = 0, poiseuille = 0, creep = 0, mechanocaloric = 0;
  /// The outlet's pressure less the inlet's, if the outlet were closed.
  double zero_flow_pressure_difference = 0;
  std::vector<std::pair<std::string, double>> species{};  ///< the mass flow of each
  History along{};
};

/// Its numbers, by their names in summary.json.
inline constexpr std::array<std::pair<const char*, double DuctFigures::*>, 6> duct_figures{
    {{"mass_flow", &DuctFigures::mass_flow},
     {"poiseuille", &DuctFigures::poiseuille},
     {"creep", &DuctFigures::creep},
     {"mechanocaloric", &DuctFigures::mechanocaloric},
     {"rarefaction", &DuctFigures::rarefaction},
     {"zero_flow_pressure_difference", &DuctFigures::zero_flow_pressure_difference}}};

struct Summary {
  bool converged = false;  ///< reached the end time, or the steady tolerance
  std::string failure;     ///< why not, when the solver gave up
  std::int64_t steps = 0;
  std::int64_t cheap_iterations = 0;  ///< steady sweeps with the model operator
  double time = 0;
  std::optional<double> error_estimate;   ///< steady runs
  std::optional<double> shock_thickness;  ///< density jump over steepest slope
  double mass = 0;                        ///< per area in 1D, per depth in 2D, per volume in 0D
  Vector mean_velocity{};                 ///< total momentum over total mass
  double wall_seconds = 0;
  std::int64_t collision_evaluations = 0;
  std::int64_t skipped_cells = 0;  ///< cell updates that needed no evaluation
  std::int64_t transforms = 0;
  Drift drift;
  std::vector<std::string> warnings;
  std::vector<BoundaryFigures> boundaries;
  std::vector<std::string> notes{};  ///< remarks that cast no doubt on the result
  /// The run's estimate of what its mesh, steps and velocity grid leave, over the flow's signal.
  std::optional<double> discretisation_error{};
  double velocity_error = 0;  ///< the velocity grid's part of that; it is not written
  /// Totals are of the whole revolution, and in a load y is radial and z azimuthal.
  bool axisymmetric = false;
  /// Molecules per time times k T, and that over the difference of the openings' two pressures.
  std::optional<double> throughput{}, conductance{};
  std::optional<Response> response{};
  std::optional<DuctFigures> duct{};

  /// The total of a mean traction. Round an axis, all but its axial part cancels.
  [[nodiscard]] Vector force(const SurfaceLoad& mean, double area) const {
    const auto& [x, y, z] = mean.traction;
    return axisymmetric ? Vector{area * x, 0, 0} : Vector{area * x, area * y, area * z};
  }
};

}  // namespace rarefy
