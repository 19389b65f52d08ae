#include "setup/case/read.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <system_error>

#include "base/core/errors.hpp"
#include "setup/case/guesses.hpp"
#include "setup/case/sections.hpp"
#include "setup/case/text.hpp"

namespace rarefy {
namespace {

using input::Entry;

bool has_boundary(const std::vector<Patch>& face, BoundaryType type) {
  return std::ranges::count(face, type, &Patch::type) > 0;
}

/// A steady case whose body force nothing resists.
void doubt_force(const Entry& entry, const Case& problem) {
  if (!problem.solve.steady || !problem.solids.empty() || problem.mesh) return;
  for (const std::vector<Patch>& face : problem.faces) {
    for (const Patch& patch : face) {
      if (patch.type != BoundaryType::periodic && patch.type != BoundaryType::specular) return;
    }
  }
  for (std::size_t axis = 0; axis < 3; ++axis) {
    if (problem.acceleration[axis] == 0 ||
        has_boundary(problem.faces[2 * axis], BoundaryType::specular))
      continue;
    entry.warn(fmt::format("no wall resists the force along {}, so there is no steady state",
                           axis_names[axis]));
  }
}

/// A zero gradient leaves the pressure of a steady subsonic exit undetermined.
void doubt_outflow(const Entry& boundaries, const Case& problem) {
  if (!problem.solve.steady) return;
  for (const std::vector<Patch>& face : problem.faces) {
    for (const Patch& patch : face) {
      const State& state = patch.state;
      if (dot(state.velocity, state.velocity) >
          square(problem.gas.sound_speed(state.temperature, state.composition)))
        return;
    }
  }
  for (std::size_t face = 0; face < problem.faces.size(); ++face) {
    const auto exit = std::ranges::find(problem.faces[face], BoundaryType::outflow, &Patch::type);
    if (exit == problem.faces[face].end()) continue;
    boundaries[face == named_side ? exit->name : input::keys::faces[face]].warn(
        "`outflow` suits a supersonic exit, and no gas enters that fast; a subsonic exit needs "
        "`pressure`, `reservoir` or `vacuum`");
  }
}

void read_physics(const Entry& root, Case& problem) {
  if (root["duct"]) {
    input::read_duct_section(root, problem);
    input::read_gas(root, problem);
    input::read_solve(root, problem);
    input::read_duct(root, problem);
    return;
  }
  std::vector<std::string> on_axis;
  if (!root["shock"]) {
    input::read_geometry(root["domain"], problem);
    if (root["domain"]["mesh"]) {
      on_axis = input::read_mesh(root["domain"], problem);
    } else {
      input::read_axes(root["domain"], problem);
    }
  }
  if (root["reference_length"]) {
    problem.reference_length = root["reference_length"].positive(input::Quantity::length);
  } else if (!problem.axes.empty()) {
    const bool endless = problem.axisymmetric && !problem.mesh && !root["domain"]["x"];
    problem.reference_length = problem.axes[endless ? 1 : 0].range.length();
  }
  input::read_gas(root, problem);
  input::read_solve(root, problem);
  if (root["shock"]) {
    input::read_shock(root, problem);
  } else {
    input::BoxReader boxes(problem);
    input::read_solids(root["domain"]["solids"], boxes, problem);
    if (problem.mesh) {
      input::read_named_boundaries(root["boundaries"], on_axis, problem);
    } else {
      input::read_boundaries(root["boundaries"], boxes, problem);
    }
    input::read_initial(root["initial"], boxes, problem);
    input::read_meshing(root["domain"], problem);
    guess_boundary_states(problem);
    if (!problem.linear()) doubt_outflow(root["boundaries"], problem);
    input::keep_to_sweeps(root["solve"], problem);
  }
  if (const Entry force = root["acceleration"]) {
    problem.acceleration = input::read_vector(force, input::Quantity::acceleration, problem);
    if (problem.shock_mach && problem.acceleration != Vector{})
      force.fail("a `shock` takes no body force; remove it");
    if (problem.axisymmetric && (problem.acceleration[1] != 0 || problem.acceleration[2] != 0))
      force.fail("must lie along the axis in an axisymmetric flow; make its y and z components 0");
    doubt_force(force, problem);
  }
}

/// The file's stem, or its folder's name if the stem is just "case".
std::string default_name(const std::filesystem::path& file) {
  std::string name = file.stem().string();
  if (name == "case" && file.has_extension()) {
    std::error_code ignored;
    name = std::filesystem::absolute(file, ignored)
               .lexically_normal()
               .parent_path()
               .filename()
               .string();
  }
  return name.empty() ? "case" : input::printable(name);
}

void apply_overrides(input::Node& document, const std::vector<std::string>& overrides) {
  for (std::size_t i = 0; i < overrides.size(); ++i)
    input::apply_override(document, overrides[i], static_cast<int>(i) + 1);
}

bool has_reduced_units(const Entry& root) {
  return root["units"] && root["units"].choice<bool>(input::words::units);
}

/// A relative path in the text is taken from `folder`, if there is one.
Case parse_in_folder(const std::string& text, const std::string& origin,
                     const std::vector<std::string>& overrides,
                     const std::optional<std::filesystem::path>& folder) {
  input::Source source{
      .origin = input::printable(origin), .overrides = overrides, .folder = folder};
  input::Node document = input::parse_document(text, source.origin);
  const Entry root(document, source);
  if (document.kind == input::Node::Kind::empty) {
    root.fail("the file is empty; a case needs `gas`, `initial` and `solve`");
  }
  if (!root.is_map()) root.allow_keys(input::keys::top);
  apply_overrides(document, overrides);
  root.allow_keys(input::keys::top);
  root["domain"].allow_keys(input::keys::domain);
  root["velocity_grid"].allow_keys(input::keys::velocity_grid);

  Case problem;
  problem.name = root["name"] ? root["name"].text() : default_name(origin);
  source.reduced_units = problem.reduced_units = has_reduced_units(root);
  read_physics(root, problem);
  input::read_settings(root, problem);
  if (problem.linear()) input::check_linear(root, problem);
  if (const Entry start = root["start_from"]) {
    const std::filesystem::path path = start.file();
    problem.start_from = path.string();
    if (std::error_code ignored;
        problem.gas.size() > 1 && std::filesystem::is_regular_file(path, ignored)) {
      start.fail(
          "a mixture cannot start from a table or a VTK file; give a result folder, or regions in "
          "`initial`");
    }
  }
  problem.warnings = source.warnings;
  return problem;
}

}  // namespace

Case parse_case(const std::string& text, const std::string& origin,
                const std::vector<std::string>& overrides) {
  return parse_in_folder(text, origin, overrides, std::nullopt);
}

Mixture parse_gas(const std::string& origin, const std::vector<std::string>& overrides) {
  input::Source source{input::printable(origin), overrides};
  input::Node document;
  apply_overrides(document, overrides);
  const Entry root(document, source);
  Case problem;
  source.reduced_units = problem.reduced_units = has_reduced_units(root);
  input::read_gas(root, problem);
  return problem.gas;
}

Case read_case(const std::filesystem::path& file, const std::vector<std::string>& overrides) {
  std::error_code ignored;
  const bool is_folder = std::filesystem::is_directory(file, ignored);
  const std::filesystem::path path = is_folder ? file / "case.yaml" : file;
  const auto unreadable = [&] {
    return InputError(
        fmt::format("{}: cannot read the case file{}: {}", input::printable(path.string()),
                    is_folder ? " of this directory" : "", std::generic_category().message(errno)));
  };
  std::ifstream stream(path, std::ios::binary);
  if (!stream) throw unreadable();
  // In pieces, since a pipe has no size to ask for.
  std::string text;
  std::array<char, 16384> buffer{};
  while (stream && text.size() <= input::max_file_bytes) {
    stream.read(buffer.data(), buffer.size());
    text.append(buffer.data(), stream.gcount());
  }
  if (stream.bad()) throw unreadable();
  return parse_in_folder(text, path.string(), overrides, path.parent_path());
}

}  // namespace rarefy
