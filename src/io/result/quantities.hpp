#pragma once

#include <array>
#include <cstddef>

#include "io/result/fields.hpp"

// The scalar fields of a cell as a list, for code that treats them all alike.

namespace rarefy {

enum class Family { density, velocity, temperature, pressure, shear, heat_flux };

struct FieldKind {
  const char* name;  ///< as in profile.csv
  const char* label;
  const char* unit;  ///< SI
  Family family;
};

inline constexpr std::size_t density_field = 0;
inline constexpr std::size_t velocity_field = 1;  ///< the first of three
inline constexpr std::size_t temperature_field = 4;
inline constexpr std::size_t pressure_field = 5;
inline constexpr std::size_t stress_field = 6;      ///< the first of six
inline constexpr std::size_t heat_flux_field = 12;  ///< the first of three
/// How many come before the stresses: density, velocity, temperature and pressure.
inline constexpr std::size_t state_fields = stress_field;

inline constexpr std::array<FieldKind, 15> field_kinds = {{
    {"number_density", "Number density", "m⁻³", Family::density},
    {"velocity_x", "Velocity x", "m/s", Family::velocity},
    {"velocity_y", "Velocity y", "m/s", Family::velocity},
    {"velocity_z", "Velocity z", "m/s", Family::velocity},
    {"temperature", "Temperature", "K", Family::temperature},
    {"pressure", "Pressure", "Pa", Family::pressure},
    {"stress_xx", "Stress xx", "Pa", Family::pressure},
    {"stress_yy", "Stress yy", "Pa", Family::pressure},
    {"stress_zz", "Stress zz", "Pa", Family::pressure},
    {"stress_xy", "Stress xy", "Pa", Family::shear},
    {"stress_yz", "Stress yz", "Pa", Family::shear},
    {"stress_xz", "Stress xz", "Pa", Family::shear},
    {"heat_flux_x", "Heat flux x", "W/m²", Family::heat_flux},
    {"heat_flux_y", "Heat flux y", "W/m²", Family::heat_flux},
    {"heat_flux_z", "Heat flux z", "W/m²", Family::heat_flux},
}};

inline double field_value(const CellState& cell, std::size_t field) {
  if (field >= heat_flux_field) return cell.heat_flux[field - heat_flux_field];
  if (field >= stress_field) return cell.stress[field - stress_field];
  if (field == pressure_field) return cell.pressure;
  if (field == temperature_field) return cell.temperature;
  return field == density_field ? cell.number_density : cell.velocity[field - velocity_field];
}

}  // namespace rarefy
