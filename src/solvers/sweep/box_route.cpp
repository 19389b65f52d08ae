#include "solvers/sweep/box_route.hpp"

#include <algorithm>
#include <numeric>

namespace rarefy {

BoxRoute::BoxRoute(const Mesh& mesh, const Subdomains& subdomains, const BoxBlocks& blocks,
                   const std::vector<bool>& mirrors)
    : mesh_(mesh), subdomains_(subdomains) {
  for (int cell = 0; cell < std::ssize(mesh.cells()); ++cell)
    tiles_.push_back(mesh.tiles().of(cell));
  for (int octant = 0; octant < std::ssize(blocks.octants); ++octant)
    add_legs(octant, blocks.octants[octant].exits);
  if (!mirrors.empty()) follow_mirrors(blocks, mirrors);
}

std::vector<int> BoxRoute::stages_of(const std::array<int, 3>& exits) const {
  const Tiles& tiles = mesh_.tiles();
  std::vector<int> stages(tiles.count());
  if (subdomains_.ranks().size() == 1) return stages;
  for (const int tile : tiles.from_upwind(exits)) {
    for (int cell = tiles.starts()[tile]; cell < tiles.starts()[tile + 1]; ++cell) {
      for (const int a : mesh_.axes()) {
        const int before = mesh_.link(cell, a, 1 - exits[a]).cell;
        if (before == Mesh::none || tiles_[before] == tile) continue;
        const int cuts = owner(tiles_[before]) == owner(tile) ? 0 : 1;
        stages[tile] = std::max(stages[tile], stages[tiles_[before]] + cuts);
      }
    }
  }
  return stages;
}

void BoxRoute::add_legs(int octant, const std::array<int, 3>& exits) {
  const std::vector<int> stages = stages_of(exits);
  const std::vector<int> left = stages_of({1 - exits[0], 1 - exits[1], 1 - exits[2]});
  std::map<int, std::vector<int>> own;
  for (const int tile : mesh_.tiles().from_upwind(exits)) {
    if (owner(tile) == subdomains_.ranks().rank()) own[stages[tile]].push_back(tile);
  }
  places_.emplace_back(subdomains_.count());
  for (const auto& [stage, tiles] : own) {
    Leg& leg = legs_.emplace_back(Leg{.octant = octant});
    for (const int tile : tiles) {
      add_visits(tile, exits, leg);
      leg.lead[1] = std::max(leg.lead[1], left[tile]);
    }
  }
  if (subdomains_.ranks().size() > 1) add_handovers(exits, stages);
}

// In the tile's own order, so that what is kept for each cell is read in turn.
void BoxRoute::add_visits(int tile, const std::array<int, 3>& exits, Leg& leg) {
  const std::vector<int>& starts = mesh_.tiles().starts();
  std::vector<int> cells(starts[tile + 1] - starts[tile]);
  std::iota(cells.begin(), cells.end(), starts[tile]);
  const int slowest = mesh_.slab_axis();
  std::ranges::sort(cells, {}, [&](int cell) {
    const auto place = [&](int a) {
      return outward(exits[a % 3]) * mesh_.cells()[cell].index[a % 3];
    };
    return std::array{place(slowest), place(slowest + 2), place(slowest + 1)};
  });
  for (const int cell : cells) {
    places_.back()[cell - subdomains_.begin()] = {static_cast<int>(legs_.size()) - 1,
                                                  static_cast<int>(leg.visits.size())};
    Visit& visit = leg.visits.emplace_back(Visit{.cell = cell});
    for (const int a : mesh_.axes())
      visit.lines[a] = lines_[a].try_emplace(mesh_.line(cell, a), lines(a)).first->second;
  }
}

// Every rank goes through all the faces, and so numbers them alike.
void BoxRoute::add_handovers(const std::array<int, 3>& exits, const std::vector<int>& stages) {
  const auto leg_of = [&](int cell) {
    return std::pair{owner(tiles_[cell]), stages[tiles_[cell]]};
  };
  const auto enter = [&](int cell, int axis, bool leaving, int number, int rank) {
    if (!subdomains_.holds(cell)) return;
    const auto [leg, turn] = places_.back()[cell - subdomains_.begin()];
    std::vector<Handover>& known = leaving ? legs_[leg].outputs : legs_[leg].inputs;
    const auto index = std::ranges::find(known, number, &Handover::number) - known.begin();
    if (index == std::ssize(known)) known.push_back({.number = number, .rank = rank});
    Visit& visit = legs_[leg].visits[turn];
    (leaving ? visit.exits : visit.entries)[axis] = {static_cast<int>(index), known[index].faces++};
  };
  std::map<std::array<std::pair<int, int>, 2>, int> numbers;
  for (int cell = 0; cell < std::ssize(tiles_); ++cell) {
    for (const int a : mesh_.axes()) {
      const int next = mesh_.link(cell, a, exits[a]).cell;
      if (next == Mesh::none || tiles_[next] == tiles_[cell]) continue;
      const auto from = leg_of(cell), to = leg_of(next);
      if (from == to) continue;
      const auto [entry, added] = numbers.try_emplace({from, to}, handovers_);
      if (added) ++handovers_;
      enter(cell, a, true, entry->second, to.first);
      enter(next, a, false, entry->second, from.first);
    }
  }
}

void BoxRoute::follow_mirrors(const BoxBlocks& blocks, const std::vector<bool>& mirrors) {
  std::array<int, 3> sides{Mesh::none, Mesh::none, Mesh::none};
  for (std::size_t index = 0; index < mirrors.size(); ++index) {
    if (!mirrors[index]) continue;
    const Mesh::Face& face = mesh_.faces()[index];
    sides[face.axis] = face.side;
    if (!subdomains_.holds(face.cell)) continue;
    const int bit = 1 << (std::ranges::find(mesh_.axes(), face.axis) - mesh_.axes().begin());
    for (int octant = 0; octant < std::ssize(blocks.octants); ++octant) {
      if (blocks.octants[octant].exits[face.axis] == face.side) continue;
      const int own = face.cell - subdomains_.begin(), source = places_[octant ^ bit][own][0];
      std::vector<int>& known = legs_[places_[octant][own][0]].mirrored;
      if (std::ranges::count(known, source) == 0) known.push_back(source);
    }
  }
  for (Leg& leg : legs_) {
    for (int a = 0; a < 3; ++a)
      leg.lead[0] += blocks.octants[leg.octant].exits[a] == sides[a] ? 1 : 0;
  }
}

}  // namespace rarefy
