#pragma once

#include <span>
#include <string>
#include <vector>

#include "io/result/quantities.hpp"
#include "io/result/summary.hpp"

// What a cell and a boundary hold, listed once for every writer and reader.

namespace rarefy {

/// Each calls visit(name, values) with a span of 1, 3 or 6 doubles, const if the argument is.
template <class Cell, class Visit>
void for_each_moment(Cell& cell, const Visit& visit) {
  visit("number_density", std::span(&cell.number_density, 1));
  visit("velocity", std::span(cell.velocity.data(), 3));
  visit("temperature", std::span(&cell.temperature, 1));
  visit("pressure", std::span(&cell.pressure, 1));
  visit("stress", std::span(cell.stress.data(), 6));
  visit("heat_flux", std::span(cell.heat_flux.data(), 3));
}

/// Calls visit(field, value) with each number that only some gases have, for a reader to set.
template <class Visit>
void for_each_further_value(CellState& cell, const GasLabels& gas, const Visit& visit) {
  if (gas.rotates) visit(rotation_field, cell.rotational_temperature);
  for (std::size_t s = 0; s < gas.species.size(); ++s) {
    auto& [density, fraction, velocity, temperature] = cell.species[s];
    std::size_t kind = 0;
    for (auto* value :
         {&density, &fraction, velocity.data(), &velocity[1], &velocity[2], &temperature})
      visit(species_field(s, kind++), *value);
  }
}

/// Older results lack it.
inline constexpr const char* incident_name = "incident_mass_flux";

template <class Load, class Visit>
void for_each_load(Load& load, const Visit& visit) {
  visit("pressure", std::span(&load.pressure, 1));
  visit("traction", std::span(load.traction.data(), 3));
  visit("heat_flux", std::span(&load.heat_flux, 1));
  visit("energy_flux", std::span(&load.energy_flux, 1));
  visit("mass_flux", std::span(&load.mass_flux, 1));
  visit(incident_name, std::span(&load.incident_mass_flux, 1));
}

/// A table's columns for a quantity: "temperature", "velocity_x", ..., "stress_xx", ...
inline std::vector<std::string> column_names(const std::string& name, std::size_t components) {
  if (components == 1) return {name};
  if (components == 3) return {name + "_x", name + "_y", name + "_z"};
  return {name + "_xx", name + "_yy", name + "_zz", name + "_xy", name + "_yz", name + "_xz"};
}

/// Calls visit(name, values) with each array of one part of an oscillating cell: the moments, and
/// then the numbers that only some gases have.
template <class Visit>
void for_each_part_value(CellState& cell, const GasLabels& gas, const Visit& visit) {
  for_each_moment(cell, [&](const char* name, auto values) { visit(std::string(name), values); });
  for_each_further_value(cell, gas, [&](std::size_t field, double& value) {
    visit(field_name(field, gas), std::span(&value, 1));
  });
}

}  // namespace rarefy
