#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "validation/reference/units.hpp"

// The usual names of columns.

namespace rarefy::reading {

enum class Role { centre, width, low_edge, high_edge, cell_id, time, field, mass_density };

struct Meaning {
  Role role = Role::field;
  std::size_t index = 0;  ///< the axis, or the place in `field_kinds`
  bool standard_error = false;
  Conversion conversion;
  std::string unit;  ///< as written
  /// A loose name: "distance", "density", "q", "shear_stress". The result, or a note, settles it.
  bool loose = false;
  /// Why the column cannot be used as it stands, with the remedy to follow; empty if it can.
  std::string doubt;

  /// As `--columns` and profile.csv spell it.
  [[nodiscard]] std::string name() const;
};

/// Nothing if the header is not the name of anything that is compared.
std::optional<Meaning> interpret(std::string_view header);

bool is_known_name(std::string_view header);
/// A field or a density, or the standard error of one.
bool is_field_name(std::string_view header);
/// A name that needs a component: "U", "velocity", "heat_flux".
bool is_vector_name(std::string_view name);

}  // namespace rarefy::reading
