#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <vector>

#include "setup/case/case.hpp"

// What a table or a VTK file in `start_from` holds. The functions are in setup/start.

namespace rarefy {

/// Where samples lie along one axis of the domain.
struct SampleAxis {
  /// Ascending: points, or the edges of the bins that the samples are means over.
  std::vector<double> places;
  bool means = false;
  bool periodic = false;  ///< the samples go on round the ends of `covered`
  Range covered{};        ///< beyond it they say nothing

  [[nodiscard]] std::size_t count() const { return places.size() - (means ? 1 : 0); }
  [[nodiscard]] double centre(std::size_t i) const {
    return means ? (places[i] + places[i + 1]) / 2 : places[i];
  }
};

/// Fields on a rectilinear grid.
struct Samples {
  std::vector<SampleAxis> axes;
  /// In the order of `field_kinds`, each with x fastest, or empty if it is not given. There are at
  /// most two of density, temperature and pressure, and the stresses leave out the pressure.
  std::vector<std::vector<double>> fields;
};

/// The extreme states in their order along an axis, as if each filled a stretch of it.
struct StartLine {
  std::vector<State> states;
  std::vector<double> edges;
};

struct Start {
  Samples samples;
  std::vector<State> states{};  ///< those in which some field is least or greatest
  std::array<StartLine, 3> lines{};
  std::array<bool, 3> varies{};
  std::array<bool, 3> moves{};  ///< f is not even in the velocity along that axis
  /// Of a sine that is as steep as the steepest field.
  Vector wavelength{unbounded, unbounded, unbounded};
  std::vector<std::string> notes{};
};

}  // namespace rarefy
