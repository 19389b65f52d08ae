#include <fmt/format.h>

#include <algorithm>

#include "setup/case/sections.hpp"

namespace rarefy::input {
namespace {

/// The Rankine-Hugoniot relations.
State state_behind(const State& upstream, double mach, const Gas& gas) {
  const double gamma = gas.heat_capacity_ratio();
  const double compression = (gamma + 1) * square(mach) / ((gamma - 1) * square(mach) + 2);
  const double pressure_ratio = (2 * gamma * square(mach) - (gamma - 1)) / (gamma + 1);
  State behind;
  behind.number_density = upstream.number_density * compression;
  behind.temperature = upstream.temperature * pressure_ratio / compression;
  behind.velocity = {upstream.velocity[0] / compression, 0, 0};
  return behind;
}

/// How far from its centre a shock is felt, to 1e-6 of its jump.
///
/// A weak shock is tanh(2 x / thickness), with Taylor's thickness. The longest tail of a strong one
/// is made of hot molecules that fly upstream, at about twice their thermal speed.
double shock_reach(const State& ahead, const State& behind, const Gas& gas) {
  const double gamma = gas.heat_capacity_ratio();
  const double viscosity = gas.first_viscosity(behind.temperature);
  const double density = gas.mass * (ahead.number_density + behind.number_density) / 2;
  const double prandtl = (gas.dimensions - 1.0) / gas.dimensions;
  const double diffusivity = viscosity / density * (2 * prandtl + (gamma - 1) / prandtl);
  const double thickness =
      8 * diffusivity / ((gamma + 1) * (ahead.velocity[0] - behind.velocity[0]));
  const double flight_time =
      viscosity / (ahead.number_density * gas.boltzmann * behind.temperature);
  return 5 * thickness + 12 * (2 * gas.thermal_speed(behind.temperature) * flight_time);
}

State read_upstream(const Entry& root, const Case& problem) {
  const Entry initial = root["initial"];
  Entry entry = root["shock"]["upstream"];
  if (entry && initial) initial.fail("contradicts shock.upstream; give the upstream state once");
  if (initial)
    entry = initial.is_map() ? initial : initial.items(1, 1, "[{the upstream state}]").front();
  if (!entry && !problem.reduced_units) {
    entry.fail(
        "missing; give the gas ahead of the shock, as in {pressure: 5 Pa, temperature: 300}");
  }
  for (const char* key : {"velocity", "mach"}) {
    if (entry[key]) entry[key].fail("shock.mach sets the upstream velocity; remove this key");
  }
  entry.allow_keys(keys::upstream);
  return read_maxwellian(entry, problem);
}

}  // namespace

void read_shock(const Entry& root, Case& problem) {
  root["shock"].allow_keys(keys::shock);
  if (root["boundaries"])
    root["boundaries"].fail("a `shock` makes its own boundaries; remove these");
  for (const char* key : {"y", "z", "solids"}) {
    if (root["domain"][key])
      root["domain"][key].fail("a `shock` is one-dimensional; give only domain.x");
  }
  const Entry given_mach = root["shock"]["mach"];
  const double mach = given_mach.number();
  if (mach < 1.001 || mach > 100) {
    given_mach.fail(
        fmt::format("a shock needs supersonic flow: choose from 1.001 to 100, not {}", mach));
  }
  State ahead = read_upstream(root, problem);
  ahead.velocity = {mach * problem.gas.sound_speed(ahead.temperature), 0, 0};
  const State behind = state_behind(ahead, mach, problem.gas);

  const Entry x = root["domain"]["x"];
  const double reach = given_mach.derived(shock_reach(ahead, behind, problem.gas), "a domain");
  problem.axes = {read_axis(x, Range{-reach, reach})};
  const Range range = problem.axes[0].range;
  if (range.from >= 0 || range.to <= 0) {
    x.fail(fmt::format(
        "the shock stands at x = 0, which must be inside; {0:.3g} to {1:.3g} holds all of it",
        -reach, reach));
  }
  if (std::min(-range.from, range.to) < 0.3 * reach) {
    x.warn(fmt::format("may cut off the shock's tails; {0:.3g} to {1:.3g} holds all of it", -reach,
                       reach));
  }

  problem.shock_mach = mach;
  problem.initial = {{{}, {ahead}}, {{Range{0, range.to}}, {behind}}};
  problem.faces[0] = {{"x_min", {}, BoundaryType::reservoir, {}, ahead}};
  problem.faces[1] = {{"x_max", {}, BoundaryType::reservoir, {}, behind}};
}

}  // namespace rarefy::input
