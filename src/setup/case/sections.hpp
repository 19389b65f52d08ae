#pragma once

#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "setup/case/case.hpp"
#include "setup/case/entry.hpp"

// The readers of a case file's sections. Each relies on what those before it put into the case.

namespace rarefy::input {

/// Reads the boxes of solids, patches and regions. Coordinates that differ only by rounding are
/// made one, so that no sliver is left between them.
class BoxReader {
 public:
  explicit BoxReader(Case& problem);

  /// The `x`, `y` and `z` of a map. The box overlaps the domain, and may reach beyond it.
  Box read(const Entry& owner, bool may_be_thin);
  /// The same, cut to the domain. Its faces must lie on the mesh, if that is given.
  Box read_fitted(const Entry& owner, bool may_be_thin);

  /// The coordinate, or one already seen that differs from it only by rounding.
  double snapped(int axis, double coordinate);

 private:
  Case* problem_;
  std::array<std::set<double>, 3> seen_;
};

/// `fallback` is the range when the case can choose one.
DomainAxis read_axis(const Entry& entry, std::optional<Range> fallback);
void read_geometry(const Entry& domain, Case& problem);
void read_axes(const Entry& domain, Case& problem);
/// Gives the case its axes, and a named face for each physical group. Returns the groups that lie
/// on the axis of revolution, and so are no faces.
std::vector<std::string> read_mesh(const Entry& domain, Case& problem);
void read_meshing(const Entry& domain, Case& problem);

inline constexpr const char* knudsen_of_a_state =
    "belongs to the gas only with `units: reduced`; in SI units give it in a state";

/// A gas from a name or a map. `name` is empty unless the case calls it a species.
Species read_species(const Entry& entry, std::string name, const Case& problem);
/// The usual law of two species, with what an entry of `pairs` changes in it.
Gas read_pair_law(const Entry& entry, const Gas& first, const Gas& second, bool reduced);
void read_gas(const Entry& root, Case& problem);

/// The names that a map by species may have for keys.
std::vector<std::string_view> species_names(const std::vector<Species>& species);
/// The mole fractions of a state.
Composition read_composition(const Entry& state, const Mixture& gas);
/// Those of the first state in the case. They stand for the gas where no state is meant.
Composition first_composition(const Entry& root, const Mixture& gas);

void read_solve(const Entry& root, Case& problem);
/// Takes the Strang solver from a case whose shapes or boundaries it cannot solve.
void keep_to_sweeps(const Entry& solve, Case& problem);

/// Three components, or two where z plays no part.
Vector read_vector(const Entry& entry, Quantity quantity, const Case& problem);
/// From `velocity`, or from `mach`.
Vector read_velocity(const Entry& owner, double sound_speed, const Case& problem);
double read_temperature(const Entry& entry, const Case& problem);
/// The state of a map whose keys have been checked.
State read_maxwellian(const Entry& entry, const Case& problem);

/// A flow or a flux as a mass. One that is pressure times volume is taken at the `temperature`, if
/// there is one.
double read_mass_rate(const Entry& entry, Quantity quantity, const Composition& composition,
                      std::optional<double> temperature, const Case& problem);
/// A state without its density.
State read_inflow_state(const Entry& entry, const Case& problem);

/// `normal` is the axis of a face of the domain; a solid has none.
Wall read_wall(const Entry& entry, std::optional<int> normal, const Case& problem);

/// The wall's model and its accommodation.
void read_scattering(const Entry& entry, const Mixture& gas, Wall& wall);

/// A solid's `circle` or `polygon`.
void read_outline(const Entry& entry, BoxReader& boxes, const Case& problem, Solid& solid);
void read_solids(const Entry& entry, BoxReader& boxes, Case& problem);
void read_initial(const Entry& entry, BoxReader& boxes, Case& problem);
void read_boundaries(const Entry& entry, BoxReader& boxes, Case& problem);
void read_named_boundaries(const Entry& entry, const std::vector<std::string>& on_axis,
                           Case& problem);
/// Builds the domain, the initial state and the boundaries.
void read_shock(const Entry& root, Case& problem);

/// A duct's cross-section, which comes before the gas; and then its ends and walls.
void read_duct_section(const Entry& root, Case& problem);
void read_duct(const Entry& root, Case& problem);
/// Holds a case with a frequency to gas at rest, and a duct's too to what the linear solver takes.
void check_linear(const Entry& root, Case& problem);

void read_output(const Entry& entry, Case& problem);
/// `collision`, `velocity_grid`, `accuracy`, `planned_for` and `output`.
void read_settings(const Entry& root, Case& problem);

}  // namespace rarefy::input
