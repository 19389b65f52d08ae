#pragma once

#include <array>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "io/result/fields.hpp"

namespace rarefy {

/// One component of a numeric array.
struct VtkColumn {
  std::string name;  ///< the array's
  int component = 0;
  int components = 1;  ///< how many the array has
  std::vector<double> values;
};

/// A row for each cell, or each point. Blanked and ghost ones are left out.
struct VtkTable {
  std::array<std::vector<double>, 3> position;  ///< of a cell, the centre of its bounding box
  std::array<std::vector<double>, 3> size;      ///< of that box; empty for points
  std::vector<VtkColumn> columns;
};

/// A table is empty where the file has no arrays of its kind.
struct VtkTables {
  VtkTable cells;
  VtkTable points;
  std::optional<double> time;
  /// In place of the time, where a .pvd counts steps: its entry is a whole number that ends the
  /// file's name, and the file states no time.
  std::optional<double> step;
};

/// Which entry of a .pvd to read: the nearest to a time, or without one the latest.
struct VtkChoice {
  std::optional<double> time{};
  std::optional<double> time_step{};  ///< what the entries are multiplied by, if they count steps
};

/// True for the extensions that read_vtk takes.
bool is_vtk_file(const std::filesystem::path& file);

/// Reads .vtr, .vtu, .vti, .vtp, .vts, their parallel forms, legacy .vtk, the volume of a .vtm
/// without its patches and particles, or one time of a .pvd. Throws InputError.
VtkTables read_vtk(const std::filesystem::path& file, const VtkChoice& choice = {});

/// A snapshot of our own, or the latest of a .pvd, to the last bit. Throws InputError.
Fields read_snapshot(const std::filesystem::path& file);

}  // namespace rarefy
