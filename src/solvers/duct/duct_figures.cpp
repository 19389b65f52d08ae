#include "solvers/duct/duct_figures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "physics/pairs/chapman_enskog.hpp"

namespace rarefy {
namespace {

/// The rows of duct.csv, after the first.
constexpr int table_rows = 100;
/// The ends of a duct resist as this many more hydraulic radii would: by Dushman's rule in free
/// flight, and by Weissberg's in dense gas.
constexpr double free_ends = 8.0 / 3, viscous_ends = 3 * pi / 8;
/// Gas that enters from rest loses this many times its dynamic pressure (Hagenbach).
constexpr double entry_loss = 2.24;
/// Where the ends take over this share of the flow, the run warns.
constexpr double noticeable_ends = 0.05;
constexpr double turbulent_reynolds = 2000;

double viscosity_of(const Mixture& gas, const GasState& state) {
  return gas.simple() ? TransportCoefficients(gas[0]).viscosity(state.temperature)
                      : mixture_transport(gas, state.temperature, state.composition).viscosity;
}

double pressure_of(const Mixture& gas, const GasState& state) {
  return state.number_density * gas.boltzmann() * state.temperature;
}

History table_of(const Plan& plan, const DuctCourse& course) {
  History table{{"x", "pressure", "temperature", "number_density"}, {}};
  const std::vector<std::string> names = plan.gas.names();
  for (const std::string& name : names) table.columns.push_back("mole_fraction_" + name);
  const std::vector<double>& places = course.places;
  for (int i = 0; i <= table_rows; ++i) {
    const double x = plan.linear->duct->length * i / table_rows;
    const auto after = std::lower_bound(places.begin() + 1, places.end() - 1, x) - places.begin();
    const double share =
        std::clamp((x - places[after - 1]) / (places[after] - places[after - 1]), 0.0, 1.0);
    const GasState &low = course.states[after - 1], &high = course.states[after];
    const double pressure =
        std::lerp(pressure_of(plan.gas, low), pressure_of(plan.gas, high), share);
    const double temperature = std::lerp(low.temperature, high.temperature, share);
    std::vector<double>& row = table.rows.emplace_back(
        std::vector{x, pressure, temperature, pressure / (plan.gas.boltzmann() * temperature)});
    for (std::size_t s = 0; s < names.size(); ++s)
      row.push_back(std::lerp(low.composition[s], high.composition[s], share));
  }
  return table;
}

void doubt_ends(const Plan& plan, Summary& summary) {
  const Duct& duct = *plan.linear->duct;
  const DuctFigures& figures = *summary.duct;
  const double radius = 2 * duct.area / duct.perimeter;
  const double ends = radius * std::lerp(viscous_ends, free_ends, 1 / (1 + figures.rarefaction));
  const double reynolds = std::abs(figures.mass_flow) / duct.area * 2 * radius /
                          viscosity_of(plan.gas, plan.first_state());
  // That loss over the friction of a round pipe, 64 L / (Re D).
  const double added = ends + entry_loss * reynolds * 2 * radius / 64;
  const double share = added / (added + duct.length);
  if (reynolds > turbulent_reynolds) {
    summary.warnings.push_back(fmt::format(
        "the duct's Reynolds number is {:.0f}, so its flow may be turbulent, and then far less "
        "than this; lower the pressure difference",
        reynolds));
  }
  if (share > noticeable_ends) {
    summary.warnings.push_back(fmt::format(
        "the duct is too short for its ends to be ignored: at {:.3g} hydraulic radii and a "
        "Reynolds number of {:.2g}, they lower its flow by roughly {:.0f}%; solve it whole in a "
        "`domain`, between two vessels",
        duct.length / radius, reynolds, 100 * share));
  } else if (share > plan.accuracy.error) {
    summary.notes.push_back(fmt::format(
        "the duct's ends are ignored; they would lower its flow by at least {:.1g}%", 100 * share));
  }
}

}  // namespace

double rarefaction_of(const Plan& plan, const GasState& state) {
  return pressure_of(plan.gas, state) * plan.linear->duct->size /
         (viscosity_of(plan.gas, state) * likeliest_speed(plan.gas, state));
}

void add_course(const Plan& plan, const DuctCourse& open, const DuctCourse& closed,
                Summary& summary) {
  const Duct& duct = *plan.linear->duct;
  const Mixture& gas = plan.gas;
  DuctFigures& figures = *summary.duct;
  for (int s = 0; s < gas.size(); ++s) {
    const double flow = duct.area * gas[s].mass * open.fluxes[s];
    figures.mass_flow += flow;
    if (!gas.names().empty()) figures.species.emplace_back(gas.names()[s], flow);
  }
  if (duct.inlet.temperature != duct.outlet.temperature) {
    figures.zero_flow_pressure_difference =
        pressure_of(gas, closed.states.back()) - pressure_of(gas, closed.states.front());
  }
  figures.along = table_of(plan, open);

  const double inlet = pressure_of(gas, duct.inlet), drop = inlet - pressure_of(gas, duct.outlet);
  const double flux = open.fluxes.sum();
  summary.throughput = duct.area * std::abs(flux) * gas.boltzmann() *
                       (flux >= 0 ? duct.inlet : duct.outlet).temperature;
  // Creep may drive the gas against the pressure, and that is no conductance.
  if (std::abs(drop) > 1e-12 * inlet && flux * drop > 0)
    summary.conductance = *summary.throughput / std::abs(drop);
  doubt_ends(plan, summary);
}

}  // namespace rarefy
