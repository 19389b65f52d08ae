#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <vector>

#include "base/core/vector.hpp"

namespace rarefy {

/// What a gas has beyond one kind of atom.
struct GasLabels {
  std::vector<std::string> species;  ///< none unless the case names them
  bool rotates = false;

  bool operator==(const GasLabels&) const = default;
};

/// Its temperature is about its own velocity. Where it is absent, both are the whole gas's.
struct SpeciesState {
  double number_density = 0;
  double mole_fraction = 0;
  Vector velocity{};
  double temperature = 0;
};

/// The mean state of one cell, in the case's units. All zero in a solid.
struct CellState {
  bool solid = false;
  double number_density = 0;
  Vector velocity{};
  double temperature = 0;
  double pressure = 0;
  std::array<double, 6> stress{};  ///< m Int ci cj f, p included: XX, YY, ZZ, XY, YZ, XZ
  Vector heat_flux{};
  int directions = 0;  ///< the M used; 0 where no transform was needed
  int modes = 0;       ///< the N of the cell's collision box; 0 likewise
  double rotational_temperature = 0;
  std::vector<SpeciesState> species{};  ///< one for each of the GasLabels
};

/// The corners of a cell of an unstructured mesh, anticlockwise. A triangle repeats its third.
using Corners = std::array<Point, 4>;

/// For a drive that goes as sin(2 pi f t), a quantity changes by its first part times that, plus
/// its second times the cosine. These end their names.
inline constexpr std::array<const char*, 2> part_suffixes{"_in_phase", "_quadrature"};

/// A snapshot. A space-homogeneous case has no axes and one cell.
struct Fields {
  double time = 0;
  std::vector<std::vector<double>> edges;  ///< for each axis of space
  std::vector<CellState> cells;            ///< x runs fastest
  GasLabels gas{};
  bool axisymmetric = false;
  /// On an unstructured mesh, one for each cell. `edges` then hold only the ends of the domain.
  std::vector<Corners> corners{};
  /// Of a linear response, the two parts in each cell. `cells` are then at sin(2 pi f t) = 1.
  std::array<std::vector<CellState>, 2> parts{};

  [[nodiscard]] bool oscillates() const { return !parts[0].empty(); }
  [[nodiscard]] bool unstructured() const { return !corners.empty(); }
  [[nodiscard]] int dimensions() const { return static_cast<int>(edges.size()); }
  /// The number of cells along an axis; 1 along one that the mesh lacks.
  [[nodiscard]] std::size_t count(std::size_t axis) const {
    return axis < edges.size() ? edges[axis].size() - 1 : 1;
  }
};

/// f at one point of space, on the whole velocity grid with no symmetry folded.
struct DistributionSample {
  Vector position{};                           ///< where f was taken
  std::array<std::vector<double>, 3> nodes;    ///< ascending; one node in z for 2D velocity
  std::array<std::vector<double>, 3> weights;  ///< quadrature weights
  std::vector<double> f;                       ///< v_x runs fastest; integrates to number density
  std::size_t point = 0;                       ///< its place in `output.distributions`
  std::string species{};
};

}  // namespace rarefy
