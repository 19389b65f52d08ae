#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "base/core/vector.hpp"
#include "physics/gas/composition.hpp"

// What a boundary does to the gas, as plain data.

namespace rarefy {

/// Gas in equilibrium.
struct GasState {
  double number_density = 0;
  double temperature = 0;
  Vector velocity{};
  Composition composition{1};
  std::optional<double> rotational_temperature{};  ///< if it is not the translational one
};

/// A wall's temperature or velocity: linear between `points` along one axis, constant beyond
/// them. With no points it is the single entry of `values` everywhere.
template <class Value>
struct WallProfile {
  int axis = 0;
  std::vector<double> points;
  std::vector<Value> values;
};

/// Adds amplitude x sin(2 pi frequency t) to a wall's velocity. In a linear response the frequency
/// is the whole case's, and is 0 here. Only there may the amplitude vary or be normal to the wall,
/// or the temperature swing too.
struct Oscillation {
  WallProfile<Vector> amplitude{.axis = 0, .points = {}, .values = {Vector{}}};
  WallProfile<double> temperature{.axis = 0, .points = {}, .values = {0}};
  double frequency = 0;

  [[nodiscard]] bool moves() const {
    return std::ranges::count(amplitude.values, Vector{}) < std::ssize(amplitude.values);
  }
  [[nodiscard]] bool heats() const {
    return std::ranges::count(temperature.values, 0.0) < std::ssize(temperature.values);
  }
};

enum class WallModel { maxwell, cercignani_lampis };

struct Accommodation {
  double diffuse = 1;     ///< Maxwell: the diffuse share
  double normal = 1;      ///< Cercignani-Lampis: of normal and rotational energy, in (0, 1]
  double tangential = 1;  ///< Cercignani-Lampis: of tangential momentum, in (0, 2)

  bool operator==(const Accommodation&) const = default;
};

struct Wall {
  WallProfile<double> temperature;
  /// On a solid, each side takes its tangential part.
  WallProfile<Vector> velocity{.axis = 0, .points = {}, .values = {Vector{}}};
  WallModel model = WallModel::maxwell;
  /// One for all species, or one for each.
  std::vector<Accommodation> accommodations{Accommodation{}};
  Oscillation oscillation;
  bool adiabatic = false;    ///< no heat crosses it; `temperature` is then only a first guess
  double sticking = 0;       ///< the share of the arriving molecules that stays
  double outgassing = 0;     ///< the mass that it emits, per area and time
  Composition outgassed{1};  ///< the mole fractions of that

  [[nodiscard]] bool oscillates() const { return oscillation.frequency > 0; }
  [[nodiscard]] const Accommodation& accommodation(std::size_t species) const {
    return accommodations[accommodations.size() > 1 ? species : 0];
  }
  /// Whether it is more than a mirror.
  [[nodiscard]] bool accommodates() const {
    return model != WallModel::maxwell ||
           std::ranges::any_of(accommodations,
                               [](const Accommodation& one) { return one.diffuse > 0; });
  }
};

enum class BoundaryType { wall, specular, periodic, reservoir, pressure, vacuum, outflow, inflow };

/// Whether gas of a set state lies beyond it.
constexpr bool is_opening(BoundaryType type) {
  return type == BoundaryType::reservoir || type == BoundaryType::pressure;
}

struct Condition {
  std::string name;
  BoundaryType type = BoundaryType::wall;
  Wall wall;            ///< for a wall
  GasState state;       ///< for a reservoir; for a pressure boundary n k T is the pressure to hold
  bool vessel = false;  ///< a reservoir whose gas lies far beyond the face, and not at it
  /// For an inflow, per area. Its `state` has the temperature, the composition and a rough density.
  double mass_flux = 0;
};

}  // namespace rarefy
