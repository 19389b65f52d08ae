#include <fmt/format.h>

#include <cmath>

#include "physics/gas/catalogue.hpp"
#include "setup/case/sections.hpp"
#include "setup/case/text.hpp"

namespace rarefy::input {
namespace {

Gas read_named_gas(const Entry& entry) {
  const std::string name = entry.text();
  if (const auto gas = named_gas(name)) return *gas;
  if (const auto objection = polyatomic_objection(name)) entry.fail(*objection);
  const std::vector<std::string> names = gas_names();
  const std::vector<std::string_view> views(names.begin(), names.end());
  const std::string_view guess = nearest_word(name, views);
  entry.fail(fmt::format(
      "{} is not a known gas; {}choose {}, or describe a monatomic gas, as in `gas: {{model: "
      "hard-sphere, mass: 39.95 amu, diameter: 3.66e-10}}`",
      in_quotes(name), guess.empty() ? "" : fmt::format("did you mean \"{}\"? Otherwise ", guess),
      alternatives(views)));
}

void read_omega(const Entry& entry, bool has_default, Gas& gas) {
  const std::string_view key = entry.one_of(word_list("omega", "gamma"));
  if (key.empty()) {
    if (gas.model == MolecularModel::hard_sphere) {
      gas.omega = 0.5;
    } else if (!has_default) {
      entry["omega"].fail(
          "missing; give the exponent in viscosity ~ T^omega, from 0.5 for hard spheres to 1 for "
          "Maxwell molecules");
    }
    return;
  }
  const Entry given = entry[key];
  if (key == "gamma" && gas.model != MolecularModel::power_law) {
    given.forbid(entry["model"],
                 "is the exponent of `model: power-law`, not the ratio of specific heats; other "
                 "models take omega = 1 - gamma/2");
  }
  gas.omega = key == "gamma" ? 1 - given.number() / 2 : given.number();
  if (gas.model == MolecularModel::hard_sphere && gas.omega != 0.5) {
    given.forbid(entry["model"],
                 "hard spheres have omega = 0.5 in Bird's convention (0 in PICLas's); remove it, "
                 "or choose `model: vhs`");
    gas.omega = 0.5;
  }
  if (const auto objection = omega_objection(gas.model, gas.omega)) given.fail(*objection);
}

void read_alpha(const Entry& entry, Gas& gas) {
  const Entry alpha = entry["alpha"];
  if (gas.model == MolecularModel::vss) {
    gas.alpha = alpha.between(1, 3);
  } else if (alpha && alpha.number() != 1) {
    alpha.forbid(entry["model"],
                 "only `model: vss` has an alpha other than 1; remove it, or choose that model");
  }
}

void read_mass(const Entry& mass, bool has_default, bool reduced, Gas& gas) {
  if (reduced) {
    if (mass && mass.number(Quantity::mass) != 1) mass.fail("is 1 in reduced units; remove it");
    gas.mass = 1;
    return;
  }
  if (!mass && has_default) return;
  gas.mass = mass.positive(Quantity::mass);
  if (gas.mass > 1e-15) {
    mass.fail(
        fmt::format("{0} kg is not the mass of one molecule; write `{0} amu` or `{0} kg/mol` "
                    "if you mean that, or set `units: reduced`",
                    gas.mass));
  }
}

/// The keys of one family of models mean nothing in the other.
void forbid_foreign_keys(const Entry& entry, const Gas& gas) {
  const auto forbid = [&](Words keys, const std::string& reason) {
    for (const std::string_view key : keys) entry[key].forbid(entry["model"], reason);
  };
  if (gas.model != MolecularModel::lennard_jones) {
    forbid(word_list("sigma", "epsilon"),
           "belongs to `model: lennard-jones`; remove it, or choose that model");
  }
  if (gas.has_potential()) {
    forbid(word_list("diameter", "viscosity", "reference_temperature", "omega", "gamma", "alpha"),
           "follows from the potential; remove it, or choose `model: vhs`");
  }
}

void read_ab_initio(const Entry& entry, Case& problem) {
  if (problem.reduced_units)
    entry["model"].fail("a real atom needs `units: si`; in reduced units choose `lennard-jones`");
  const Entry name = entry["name"];
  if (!name) name.fail("missing; `model: ab-initio` needs the name helium or argon");
  const auto potential = ab_initio_potential(name.text());
  if (!potential)
    name.fail(
        "only helium and argon have an ab initio potential; choose `model: lennard-jones`, with "
        "sigma and epsilon");
  entry["knudsen"].forbid(
      entry["model"],
      "belongs to the gas only with `units: reduced`; in SI units give it in a state");
  problem.gas = ab_initio_gas(*potential);
}

void read_epsilon(const Entry& epsilon, bool reduced, Gas& gas) {
  if (!epsilon)
    epsilon.fail("missing; give the depth of the well over k, as in `epsilon: 119.8` for argon");
  gas.epsilon = epsilon.positive(Quantity::temperature);
  if (!reduced && gas.epsilon < 1e-3) {
    epsilon.fail(fmt::format("is a temperature; if {:g} is in joules, write {:.5g}", gas.epsilon,
                             gas.epsilon / boltzmann_constant));
  }
}

/// `named` is the gas whose viscosity to keep when the entry gives no size.
void read_diameter(const Entry& entry, const std::optional<Gas>& named, Case& problem) {
  Gas& gas = problem.gas;
  const std::string_view key = gas.has_potential()
                                   ? entry.one_of(word_list("sigma", "knudsen"))
                                   : entry.one_of(word_list("diameter", "viscosity", "knudsen"));
  const Entry given = key.empty() ? entry : entry[key];
  gas.diameter = 1;  // the viscosity and the mean free path go as 1 / diameter^2
  double diameter = 0;
  if (key == "diameter" || key == "sigma") {
    diameter = given.positive(Quantity::length);
  } else if (key == "viscosity") {
    diameter = std::sqrt(TransportCoefficients(gas).viscosity(gas.reference_temperature) /
                         given.positive(Quantity::viscosity));
  } else if (problem.reduced_units) {
    const double knudsen = key.empty() ? 1 : given.positive();
    diameter = std::sqrt(gas.mean_free_path(1, 1) / (knudsen * problem.reference_length));
  } else if (key == "knudsen") {
    given.fail("belongs to the gas only with `units: reduced`; in SI units give it in a state");
  } else if (gas.has_potential()) {
    entry["sigma"].fail(
        "missing; give the distance at which the potential is 0, as in `sigma: 3.405e-10` for "
        "argon");
  } else if (named) {
    const double temperature = gas.reference_temperature;
    Gas unit = *named;
    unit.diameter = 1;  // so that an unchanged gas keeps its diameter to the last bit
    diameter = named->diameter * std::sqrt(TransportCoefficients(gas).viscosity(temperature) /
                                           TransportCoefficients(unit).viscosity(temperature));
  } else {
    entry["diameter"].fail("missing; give the diameter or the viscosity");
  }
  gas.diameter = given.derived(diameter, "a diameter");
  if (!problem.reduced_units && (diameter > 1e-8 || diameter < 1e-11)) {
    given.warn(fmt::format(
        "a diameter of {:.3g} m is far from an atom's few 1e-10 m; check the unit", diameter));
  }
}

}  // namespace

void read_gas(const Entry& root, Case& problem) {
  const Entry entry = root["gas"];
  if (!entry)
    entry.fail("missing; give a name, as in `gas: argon`, or a model with its parameters");
  const bool bare_model = problem.reduced_units && entry.is_word("hard-sphere");
  std::optional<Gas> named;
  if (!entry.is_scalar()) {
    entry.allow_keys(keys::gas);
    if (entry["name"]) named = read_named_gas(entry["name"]);
  } else if (!bare_model) {
    named = read_named_gas(entry);
  }

  Gas& gas = problem.gas;
  gas = named.value_or(Gas{});
  if (entry["model"] || (!named && !bare_model)) {
    gas.model = entry["model"].choice<MolecularModel>(words::gas_model);
  }
  if (problem.reduced_units) {
    gas.boltzmann = 1;
    gas.reference_temperature = 1;
  }
  forbid_foreign_keys(entry, gas);
  if (gas.model == MolecularModel::ab_initio) {
    read_ab_initio(entry, problem);
  } else if (gas.model == MolecularModel::lennard_jones) {
    read_epsilon(entry["epsilon"], problem.reduced_units, gas);
  } else {
    if (const Entry temperature = entry["reference_temperature"]) {
      gas.reference_temperature = temperature.positive(Quantity::temperature);
    }
    read_omega(entry, named.has_value(), gas);
    read_alpha(entry, gas);
  }
  read_mass(entry["mass"], named.has_value(), problem.reduced_units, gas);

  if (const Entry dimensions = root["velocity_grid"]["dimensions"]) {
    gas.dimensions = dimensions.integer(2, 3);
    if (gas.dimensions == 2 && gas.model != MolecularModel::power_law) {
      dimensions.fail(
          "2D velocity needs `gas.model: power-law`, with gamma: 0 for Maxwell molecules or 1 for "
          "hard disks");
    }
    if (gas.dimensions == 2 && problem.dimensions() > 1) {
      dimensions.fail("2D velocity is for homogeneous and 1D flows only; remove it, or domain.y");
    }
  }
  if (gas.model != MolecularModel::ab_initio) read_diameter(entry, named, problem);
  if (named && entry.is_scalar() && !problem.reduced_units) problem.gas_fit = entry.text();
}

}  // namespace rarefy::input
