#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <fstream>
#include <iterator>
#include <system_error>

#include "base/core/errors.hpp"
#include "setup/case/sections.hpp"
#include "setup/case/text.hpp"
#include "space/meshing/mesh_file.hpp"

namespace rarefy::input {
namespace {

/// In metres. A mesh that is larger was more probably drawn in millimetres.
constexpr double suspect_extent = 1;
/// So was one that has this many free paths, unless it is tiny even then.
constexpr double suspect_paths = 1e4, least_suspect_extent = 0.01;
constexpr std::size_t max_rounds = 32, max_marks = 500'000;

/// FNV-1a, of 64 bits.
std::string checksum_of(const std::filesystem::path& path) {
  std::ifstream stream(path, std::ios::binary);
  std::uint64_t hash = 0xcbf29ce484222325;
  for (std::istreambuf_iterator<char> next(stream), end; next != end; ++next)
    hash = (hash ^ static_cast<unsigned char>(*next)) * 0x100000001b3;
  return fmt::format("fnv-{:016x}", hash);
}

MeshFile mesh_in(const Entry& entry, const MeshSource& source, bool axisymmetric) {
  try {
    return read_mesh_file(source.path, source.scale, axisymmetric);
  } catch (const InputError& error) {
    entry.fail(error.what());
  }
}

void doubt_scale(const Entry& domain, const Case& problem) {
  if (domain["scale"] || problem.reduced_units) return;
  const State& state = problem.initial.front().streams.front();
  const double path =
      problem.gas.mean_free_path(state.number_density, state.temperature, state.composition);
  const double width = problem.axes[0].range.length(), height = problem.axes[1].range.length();
  if (std::max(width, height) <=
      std::clamp(suspect_paths * path, least_suspect_extent, suspect_extent))
    return;
  domain["mesh"].warn(fmt::format(
      "the mesh measures {:.4g} m by {:.4g} m; if it was drawn in millimetres add `scale: 1 mm` "
      "beside it, and otherwise `scale: 1 m`",
      width, height));
}

/// One thickness for all walls, or a map by the names of surfaces.
std::vector<double> read_layers(const Entry& entry, const Case& problem) {
  std::vector<std::string_view> names;
  std::vector<double> layers;
  const auto add = [&](const std::string& name, bool wall) {
    const Entry own = entry.is_map() ? entry[name] : entry;
    const bool layered = entry.is_map() ? static_cast<bool>(own) : wall && !entry.is_word("none");
    names.emplace_back(name);
    layers.push_back(layered ? own.positive(Quantity::length) : unbounded);
    if (layers.back() < 1e-9 * problem.axes[0].range.length())
      own.fail("is lost in the rounding of the domain's coordinates; check its unit");
  };
  for (const std::vector<Patch>& face : problem.faces) {
    for (const Patch& patch : face) add(patch.name, patch.type == BoundaryType::wall);
  }
  for (const Solid& solid : problem.solids) add(solid.name, true);
  if (entry.is_map()) entry.allow_keys(names);
  return layers;
}

std::vector<std::vector<int>> read_refinements(const Entry& entry) {
  std::vector<std::vector<int>> rounds;
  for (const Entry& item : entry.items(0, max_rounds, "[all, [3, 4, 17]]")) {
    std::vector<int>& cells = rounds.emplace_back();
    if (item.is_word("all")) continue;
    for (const Entry& cell : item.items(1, max_marks, "[3, 4, 17], or the word `all`"))
      cells.push_back(cell.integer(0, 1'000'000'000));
  }
  return rounds;
}

void read_cell_sizes(const Entry& entry, Case& problem) {
  MeshSettings& meshing = problem.meshing;
  if (entry["widest"].is_pinned()) meshing.widest = entry["widest"].positive(Quantity::length);
  if (entry["at_corners"].is_pinned()) {
    meshing.at_corners = entry["at_corners"].positive(Quantity::length);
    if (*meshing.at_corners < 1e-7 * problem.axes[0].range.length())
      entry["at_corners"].fail("is too small a share of the domain to mesh; check its unit");
  }
  if (entry["growth"].is_pinned()) meshing.growth = entry["growth"].between(1.05, 4);
  if (entry["round_circle"].is_pinned())
    meshing.round_circle = entry["round_circle"].integer(8, 1000);
  for (const char* key : {"widest", "at_corners", "growth", "round_circle"}) {
    if (problem.mesh && entry[key].is_pinned())
      entry[key].fail(
          "a mesh file has its own cells; remove this key, or split them with `refine`");
  }
}

}  // namespace

std::vector<std::string> read_mesh(const Entry& domain, Case& problem) {
  const Entry entry = domain["mesh"];
  for (const char* key : {"x", "y", "z", "solids"}) {
    if (domain[key])
      domain[key].fail("contradicts domain.mesh, which is the whole domain; keep one");
  }
  MeshSource source{.path = entry.file().string()};
  if (domain["scale"]) source.scale = domain["scale"].positive(Quantity::length);
  MeshFile file = mesh_in(entry, source, problem.axisymmetric);
  std::error_code ignored;
  if (const auto whole = std::filesystem::canonical(source.path, ignored); !whole.empty())
    source.path = whole.string();
  source.checksum = checksum_of(source.path);
  if (const Entry stated = domain["checksum"]; stated && stated.text() != source.checksum) {
    stated.forbid(entry, fmt::format("the mesh {} has changed since this case was written; restore "
                                     "it, or run the original case afresh",
                                     printable(source.path)));
  }
  source.cells = std::make_shared<const CellMesh>(std::move(file.cells));
  problem.mesh = std::move(source);
  for (const Range& range : file.extent) {
    std::ignore = entry.derived(range.length(), "an extent");
    problem.axes.push_back({.range = range});
  }
  for (std::size_t i = 0; i < file.names.size(); ++i) {
    const std::string& name = file.names[i];
    if (printable(name) != name)
      entry.fail(fmt::format("the physical name {} is not plain text; rename it", in_quotes(name)));
    problem.faces[named_side].push_back(
        {.name = name, .box = {file.bounds[i].ranges[0], file.bounds[i].ranges[1]}});
  }
  return file.on_axis;
}

void read_meshing(const Entry& domain, Case& problem) {
  const Entry entry = domain["meshing"];
  if (!problem.unstructured()) {
    if (entry)
      entry.fail("is for a mesh file, circles or polygons; a box takes domain.x.cells or edges");
    return;
  }
  for (const char* axis : {"x", "y"}) {
    for (const char* key : {"cells", "edges", "spacing"}) {
      if (!domain[axis][key].is_pinned()) continue;
      domain[axis][key].fail(
          "cells that fit a circle or a polygon lie in no rows; size them with domain.meshing");
    }
  }
  if (problem.mesh) doubt_scale(problem.duct ? domain.root()["duct"]["section"] : domain, problem);
  entry.allow_keys(keys::meshing);
  read_cell_sizes(entry, problem);
  MeshSettings& meshing = problem.meshing;
  if (entry["layers"].is_pinned()) meshing.layers = read_layers(entry["layers"], problem);
  if (entry["layer_growth"].is_pinned())
    meshing.layer_growth = entry["layer_growth"].between(1.2, 10);
  if (entry["refine"].is_pinned()) meshing.refinements = read_refinements(entry["refine"]);
}

}  // namespace rarefy::input
