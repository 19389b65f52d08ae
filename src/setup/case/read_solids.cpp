#include <fmt/format.h>

#include <algorithm>
#include <cstddef>

#include "setup/case/boxes.hpp"
#include "setup/case/sections.hpp"
#include "setup/case/text.hpp"

namespace rarefy::input {
namespace {

constexpr std::size_t max_solids = 1000;

void check_solid(const Entry& entry, const Solid& solid, const Case& problem) {
  int thin_axes = 0;
  bool leaves_room = false;
  for (int axis = 0; axis < problem.dimensions(); ++axis) {
    const Range whole = problem.axes[axis].range;
    const Range range = solid.box[axis].value_or(whole);
    if (range.from == range.to && ++thin_axes > 1) {
      entry[axis_names[axis]].fail("a solid may be thin along one axis only");
    }
    if (axis == 1 && problem.axisymmetric && range.to == 0) {
      entry["y"].fail("a plate on the axis has no area; give the rod a radius");
    }
    leaves_room = leaves_room || range.from > whole.from || range.to < whole.to;
  }
  if (!leaves_room) entry.fail("fills the whole domain; give it a smaller range in x, y or z");
}

/// A side that lies on the domain's own face meets no gas.
void warn_of_normal_motion(const Entry& wall, const Solid& solid, const Case& problem) {
  for (int axis = 0; axis < problem.dimensions(); ++axis) {
    const Range whole = problem.axes[axis].range, range = solid.box[axis].value_or(whole);
    const auto thin_across = [&](const std::optional<Range>& other) {
      return other && other->from == other->to;
    };
    const bool edge_on = std::ranges::any_of(solid.box, thin_across) && range.from < range.to;
    const bool spans = solid.outline.boxy() && range.from <= whole.from && range.to >= whole.to;
    if (edge_on || spans) continue;
    const auto moves = [&](const Vector& velocity) { return velocity[axis] != 0; };
    const bool steadily = std::ranges::any_of(solid.wall.velocity.values, moves);
    if (!steadily && !moves(solid.wall.oscillation.amplitude.values[0])) continue;
    wall[steadily ? "velocity" : "oscillation"].warn(
        fmt::format("the solid {0} moves along {1}, but a wall moves only in its own plane: on its "
                    "sides across {1} that motion is dropped, so their loads are those of a solid "
                    "at rest; for a body in steady flight, hold it still and move the gas; for a "
                    "slow or small motion, give solve.frequency (0 for its drag)",
                    in_quotes(solid.name), axis_names[axis]));
  }
}

}  // namespace

void read_solids(const Entry& entry, BoxReader& boxes, Case& problem) {
  if (!entry) return;
  std::vector<Box> filled;
  for (const Entry& item : entry.items(
           0, max_solids, "[{name: lip, x: [0, 1], y: [0, 1], wall: {temperature: 300}}]")) {
    item.allow_keys(keys::solid);
    Solid solid;
    solid.name =
        item["name"] ? item["name"].text() : fmt::format("solid_{}", problem.solids.size());
    if (std::ranges::count(problem.solids, solid.name, &Solid::name) > 0 ||
        std::ranges::count(keys::faces, solid.name) > 0) {
      item["name"].fail(in_quotes(solid.name) +
                        " already names a face or a solid; choose another name");
    }
    if (item["circle"] || item["polygon"]) {
      read_outline(item, boxes, problem, solid);
    } else {
      solid.box = boxes.read_fitted(item, /*may_be_thin=*/true);
      check_solid(item, solid, problem);
      filled.push_back(solid.box);
    }
    const Entry wall = item["wall"];
    wall.allow_keys(keys::wall);
    if (wall["type"] && !wall["type"].is_word("wall")) {
      wall["type"].fail("a solid's surface is a wall; for a specular one give `accommodation: 0`");
    }
    solid.wall = read_wall(wall, std::nullopt, problem);
    if (!problem.linear()) warn_of_normal_motion(wall, solid, problem);
    problem.solids.push_back(solid);
  }
  if (!uncovered_part(domain_box(problem), filled)) entry.fail("the solids leave no room for gas");
}

}  // namespace rarefy::input
