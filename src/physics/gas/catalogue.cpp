#include "physics/gas/catalogue.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cctype>

namespace rarefy {
namespace {

struct Species {
  std::string_view name;
  std::string_view symbol;
  double mass;
  double diameter;
  double omega;

  [[nodiscard]] bool answers_to(std::string_view text) const {
    const auto same = [](unsigned char typed, char own) { return std::tolower(typed) == own; };
    return std::ranges::equal(text, name, same) || std::ranges::equal(text, symbol, same);
  }
};

constexpr std::array<Species, 5> noble_gases = {{{"helium", "he", 6.65e-27, 2.33e-10, 0.66},
                                                 {"neon", "ne", 3.35e-26, 2.77e-10, 0.66},
                                                 {"argon", "ar", 6.63e-26, 4.17e-10, 0.81},
                                                 {"krypton", "kr", 1.391e-25, 4.76e-10, 0.80},
                                                 {"xenon", "xe", 2.18e-25, 5.74e-10, 0.85}}};

constexpr std::array<Species, 4> polyatomic_gases = {
    {{"nitrogen", "n2", 4.65e-26, 4.17e-10, 0.74},
     {"air", "air", 4.81e-26, 4.19e-10, 0.77},
     {"oxygen", "o2", 5.312e-26, 4.07e-10, 0.77},
     {"hydrogen", "h2", 3.34e-27, 2.92e-10, 0.67}}};

struct AbInitio {
  Potential potential;
  const Species& fit;
  Range fitted;  ///< the temperatures at which the fit's viscosity is within 10% of the potential's
};

constexpr std::array<AbInitio, 2> ab_initio_gases = {
    {{Potential::helium, noble_gases[0], {30, 2100}},
     {Potential::argon, noble_gases[2], {135, 1050}}}};

/// Below this temperature helium's thermal wavelength is over a third of its diameter.
constexpr double classical_helium = 100;
/// Below this many times epsilon, molecules orbit each other and bind.
constexpr double unbound_share = 0.3;

}  // namespace

std::vector<std::string> gas_names() {
  std::vector<std::string> names;
  names.reserve(noble_gases.size());
  for (const Species& species : noble_gases) names.emplace_back(species.name);
  return names;
}

std::optional<Gas> named_gas(std::string_view name) {
  for (const Species& species : noble_gases) {
    if (!species.answers_to(name)) continue;
    return Gas{.model = MolecularModel::vhs,
               .mass = species.mass,
               .diameter = species.diameter,
               .omega = species.omega};
  }
  return std::nullopt;
}

std::optional<Potential> ab_initio_potential(std::string_view name) {
  for (const AbInitio& known : ab_initio_gases) {
    if (known.fit.answers_to(name)) return known.potential;
  }
  return std::nullopt;
}

Gas ab_initio_gas(Potential potential) {
  const Atom atom = atom_of(potential);
  return {.model = MolecularModel::ab_initio,
          .mass = atom.mass,
          .diameter = atom.sigma,
          .potential = potential,
          .epsilon = atom.epsilon};
}

std::string atom_name(Potential ab_initio) {
  return std::string(std::ranges::find(ab_initio_gases, ab_initio, &AbInitio::potential)->fit.name);
}

std::optional<std::string> temperature_doubt(const Gas& gas, std::string_view fit,
                                             Range temperatures) {
  if (gas.has_potential()) {
    const double least =
        gas.potential == Potential::helium ? classical_helium : unbound_share * gas.epsilon;
    if (temperatures.from >= least) return std::nullopt;
    return fmt::format(
        "the gas cools to a temperature of {:.3g}, and classical collisions of free pairs hold "
        "only above {:.3g}; where it is that cold, its viscosity is uncertain",
        temperatures.from, least);
  }
  for (const AbInitio& known : ab_initio_gases) {
    const bool hot = temperatures.to > known.fitted.to;
    if (!known.fit.answers_to(fit) || !(hot || temperatures.from < known.fitted.from)) continue;
    return fmt::format(
        "`gas: {0}` is a fit at 273 K, whose viscosity is over 10% out beyond {1:g} to {2:g} K, "
        "and the gas reaches {3:.0f} K; write `gas: {{model: ab-initio, name: {0}}}`, or "
        "`{{model: vhs, name: {0}}}` to keep the fit",
        known.fit.name, known.fitted.from, known.fitted.to,
        hot ? temperatures.to : temperatures.from);
  }
  return std::nullopt;
}

std::optional<std::string> polyatomic_objection(std::string_view name) {
  for (const Species& species : polyatomic_gases) {
    if (!species.answers_to(name)) continue;
    return fmt::format(
        "{} is not monatomic, and rarefy has no rotational energy. For a monatomic gas of the same "
        "mass and viscosity write `gas: {{model: vhs, mass: {}, diameter: {}, omega: {}, "
        "reference_temperature: 273}}`; it suits slow isothermal flow, but not heat transfer or "
        "shocks",
        species.name, species.mass, species.diameter, species.omega);
  }
  return std::nullopt;
}

std::optional<std::string> omega_objection(MolecularModel model, double omega) {
  const bool power_law = model == MolecularModel::power_law;
  const double gamma = 2 * (1 - omega);
  if (omega < 0.5) {
    std::string text = fmt::format(
        "omega = {:g} (gamma = {:g}) is harder than hard spheres, which have omega = 0.5 (gamma = "
        "1) in Bird's convention, viscosity ~ T^omega",
        omega, gamma);
    if (omega >= 0) {
      text += fmt::format(
          ". PICLas's omega is Bird's minus 0.5: if yours is from there, write "
          "omega: {:g}",
          omega + 0.5);
    }
    return text;
  }
  if (power_law && omega >= 1.5) {
    // In 3D sin^(gamma-1)(chi/2) sin(chi), and in 2D sin^gamma(chi/2), go as chi^gamma.
    return fmt::format(
        "the kernel with gamma = {:g} (omega = {:g}) is not integrable: it goes as chi^gamma at "
        "small deflections, so the collision frequency is infinite; choose -1 < gamma <= 1, that "
        "is 0.5 <= omega < 1.5",
        gamma, omega);
  }
  if (!power_law && omega > 1) {
    return fmt::format(
        "omega = {:g} is softer than Maxwell molecules; choose 0.5 to 1, or `model: power-law`, "
        "which takes omega below 1.5",
        omega);
  }
  return std::nullopt;
}

}  // namespace rarefy
