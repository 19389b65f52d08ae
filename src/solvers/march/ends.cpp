#include <algorithm>
#include <cmath>

#include "solvers/march/transport.hpp"

// The ends of the segments: boundaries, periodic partners and other ranks.

namespace rarefy {
namespace {

/// The relative rise in pressure between two cells that is taken for half a front. The dip that
/// gets through is under half of it.
constexpr double front_rise = 0.005;

void copy_runs(const std::vector<NodeRun>& runs, const double* from, double* to) {
  for (const NodeRun& run : runs) std::copy_n(from + run.begin, run.count, to + run.begin);
}

/// The cell at `depth` from one end of a list.
template <class T>
T from_end(const std::vector<T>& list, int side, std::size_t depth) {
  return list[side == 0 ? depth : list.size() - 1 - depth];
}

}  // namespace

const double* Transport::edge_row(const Lines& along, const Distribution& f, int end) const {
  return part(f, from_end(along.segments[end / 2].rows, end % 2, 0));
}

template <class Action>
void Transport::for_each_chosen_end(Action action) {
  const auto with_scratch = [&](int index) {
    const int token = tokens_.acquire();
    action(2 * chosen_[index / 2] + index % 2, &scratch_(token, 0));
    tokens_.release(token);
  };
  Kokkos::parallel_for("transport::ends", EvenRange(0, 2 * static_cast<int>(chosen_.size())),
                       with_scratch);
}

/// Calls deliver(end, row) with source() of the end that it meets, wherever
/// sends(the sender's period, the receiver's) holds.
template <class Sends, class Source, class Deliver>
void Transport::exchange(const Lines& along, Lines::Bundle bundle, Sends sends, Source source,
                         Deliver deliver) {
  const Communicator& ranks = subdomains_.ranks();
  const std::size_t nodes = ghosts_.extent(1);
  std::vector<int> local, outgoing, incoming;
  for (int e = 2 * bundle.begin; e < 2 * bundle.end; ++e) {
    const Lines::End& end = along.ends[e];
    const int period = along.segments[e / 2].period;
    if (!end.continues()) continue;
    if (end.partner == Mesh::none && sends(period, end.period)) outgoing.push_back(e);
    if (sends(end.period, period)) (end.partner == Mesh::none ? incoming : local).push_back(e);
  }
  // One message holds the rows for one side of one rank.
  const auto route = [&](int e) { return std::pair{along.ends[e].rank, e % 2}; };
  const auto for_each_message = [&](std::vector<int>& ends, std::vector<double>& box, auto action) {
    for (std::size_t first = 0, last = 0; first < ends.size(); first = last) {
      while (last < ends.size() && route(ends[last]) == route(ends[first])) ++last;
      const auto [rank, side] = route(ends[first]);
      action(std::span(box).subspan(first * nodes, (last - first) * nodes), rank, side);
    }
  };
  const auto for_each_end = [](const std::vector<int>& ends, auto action) {
    constexpr int worth_a_kernel = 8;
    const auto take = [&](int index) { action(ends[index], std::size_t{1} * index); };
    const int count = static_cast<int>(ends.size());
    if (count >= worth_a_kernel)
      return Kokkos::parallel_for("transport::halo", EvenRange(0, count), take);
    for (int index = 0; index < count; ++index) take(index);
  };
  std::ranges::stable_sort(outgoing, {}, route);
  std::ranges::stable_sort(incoming, {}, route);
  outbox_.resize(std::max(outbox_.size(), outgoing.size() * nodes));
  inbox_.resize(std::max(inbox_.size(), incoming.size() * nodes));

  for_each_end(outgoing, [&](int e, std::size_t row) {
    std::copy_n(source(e), nodes, &outbox_[row * nodes]);
  });
  for_each_message(outgoing, outbox_,
                   [&](auto rows, int rank, int side) { ranks.post(rows, rank, 1 + side); });
  for_each_end(local,
               [&](int e, std::size_t /*row*/) { deliver(e, source(along.ends[e].partner)); });
  for_each_message(incoming, inbox_,
                   [&](auto rows, int rank, int side) { ranks.receive(rows, rank, 2 - side); });
  for_each_end(incoming, [&](int e, std::size_t row) { deliver(e, &inbox_[row * nodes]); });
  ranks.finish_sends();
}

void Transport::prepare_ends(const Lines& along, const Distribution& f, const Tick& tick) {
  chosen_.clear();
  for (int s = tick.bundle.begin; s < tick.bundle.end; ++s) {
    if (tick.begins(along.segments[s].period)) chosen_.push_back(s);
  }
  const auto set_time = [&](int end, double when) {
    if (along.ends[end].face != Mesh::none) boundaries_[along.ends[end].face].set_time(when);
  };
  exchange(
      along, tick.bundle, [&](int from, int to) { return tick.begins(from) && tick.begins(to); },
      [&](int end) { return edge_row(along, f, end); },
      [&](int end, const double* row) { std::copy_n(row, species_.size(), &ghosts_(end, 0)); });
  for (const int s : chosen_) {
    for (const int side : {0, 1}) follow_ghost(along, f, 2 * s + side, tick);
  }
  for_each_chosen_end([&](int end, double* scratch) {
    set_time(end, tick.time);
    fill_ghost(along, f, end, scratch);
  });
  for_each_chosen_end([&](int end, double* scratch) {
    const double dt = tick.sub_step(along.segments[end / 2].period);
    set_time(end, tick.time + dt / 2);
    fill_outgoing(along, f, end, dt);
    fill_incoming(along, end, scratch);
  });
  exchange(
      along, tick.bundle, [&](int from, int /*to*/) { return tick.begins(from); },
      [&](int end) { return &faces_(end, 0); },
      [&](int end, const double* row) { take_inflow(along, end, tick, row); });
}

// A wider neighbour has no state in the middle of its own sub-step. It is taken to have changed as
// much as the cell beside it, but no further than toward what flows into it.
void Transport::follow_ghost(const Lines& along, const Distribution& f, int end, const Tick& tick) {
  const Lines::End& here = along.ends[end];
  if (tick.cut(here.period) <= tick.cut(along.segments[end / 2].period)) return;
  const double *edge = edge_row(along, f, end), *face = &faces_(end, 0);
  double *ghost = &ghosts_(end, 0), *earlier = &earlier_edges_(end, 0);
  if (tick.begins(here.period)) {
    std::copy_n(edge, species_.size(), earlier);
    return;
  }
  const auto follow = [&](int side, auto farthest) {
    for (const NodeRun& run : along.toward[side]) {
      for (int v = run.begin; v < run.begin + run.count; ++v) {
        const double limit = farthest(v);
        ghost[v] += std::clamp(edge[v] - earlier[v], std::min(limit, 0.0), std::max(limit, 0.0));
      }
    }
  };
  follow(end % 2, [&](int v) { return earlier[v] - ghost[v]; });
  // The neighbour's limiter keeps this within the difference from the cell beyond it.
  const double courant = tick.sub_step(here.period) / here.ghost_width;
  follow(1 - end % 2, [&](int v) {
    const double c = courant * along.speed[v];
    return (ghost[v] - face[v]) * c / std::max(1 - c, 1e-6);
  });
}

// A narrower neighbour sends twice in one of this segment's sub-steps.
void Transport::take_inflow(const Lines& along, int end, const Tick& tick, const double* row) {
  const std::vector<NodeRun>& entering = along.toward[1 - end % 2];
  double* face = &faces_(end, 0);
  const int period = along.segments[end / 2].period;
  if (tick.begins(period)) return copy_runs(entering, row, face);
  for (const NodeRun& run : entering) {
    for (int v = run.begin; v < run.begin + run.count; ++v) face[v] = 0.5 * (face[v] + row[v]);
  }
}

// At a sealed wall the gas is at rest, so its pressure has no slope but the hydrostatic one. A
// difference between the first two cells beyond that is a front that has yet to arrive, and
// extrapolating from it would put a dip ahead of it. Returns the share of the extrapolation to
// keep.
double Transport::trust_at_wall(const Lines& along, int side, const double* first,
                                const double* second, double distance) const {
  const double *w = species_.grid.weights().data(), *speed = along.speed.data();
  const int nodes = species_.grid.size();
  double density = 0, pressure = 0, rise = 0;
#pragma omp simd reduction(+ : density, pressure, rise)
  for (int v = 0; v < nodes; ++v) {
    density += w[v] * first[v];
    pressure += w[v] * square(speed[v]) * first[v];
    rise += w[v] * square(speed[v]) * (second[v] - first[v]);
  }
  rise += outward(side) * settings_.acceleration[along.axis] * density * distance;
  return pressure > 0 ? 1 / (1 + square(rise / (front_rise * pressure))) : 0;
}

// A mirror's ghost is a whole cell. At a wall or an opening it is f at the face: what leaves is
// extrapolated, and what enters is the boundary's answer to that.
void Transport::fill_ghost(const Lines& along, const Distribution& f, int end, double* scratch) {
  const Lines::End& here = along.ends[end];
  if (here.continues()) return;
  const Lines::Segment& segment = along.segments[end / 2];
  const Boundary& boundary = boundaries_[here.face];
  const int side = end % 2, nodes = species_.size();
  const double* first = part(f, from_end(segment.rows, side, 0));
  double* ghost = &ghosts_(end, 0);
  std::copy_n(first, nodes, ghost);
  if (boundary.condition().type == BoundaryType::specular) {
    boundary.mirror(first, ghost);
    return;
  }
  const Lines::End& far = along.ends[end ^ 1];
  const bool single = segment.rows.size() == 1;
  if (here.ghost_width == 0 && (!single || far.continues())) {
    const double* second = single ? &ghosts_(end ^ 1, 0) : part(f, from_end(segment.rows, side, 1));
    const double width = from_end(segment.widths, side, 0);
    const double both = width + (single ? far.ghost_width : from_end(segment.widths, side, 1));
    const Condition& condition = boundary.condition();
    const bool wall = settings_.guarded_walls && condition.type == BoundaryType::wall &&
                      condition.wall.sticking == 0 && condition.wall.outgassing == 0;
    const double reach =
        width / both * (wall ? trust_at_wall(along, side, first, second, both / 2) : 1);
    for (int v = 0; v < nodes; ++v) {
      const double most = std::abs(first[v]), change = reach * (first[v] - second[v]);
      ghost[v] += change > most ? most : change < -most ? -most : change;
    }
  }
  boundary.reflect(ghost, scratch, heats_[here.face]);
}

void Transport::fill_outgoing(const Lines& along, const Distribution& f, int end, double dt) const {
  const Lines::Segment& segment = along.segments[end / 2];
  const int side = end % 2;
  const bool single = segment.rows.size() == 1;
  const double* last = part(f, from_end(segment.rows, side, 0));
  const double* before = single ? &ghosts_(end ^ 1, 0) : part(f, from_end(segment.rows, side, 1));
  const CellStep step(single ? along.ends[end ^ 1].ghost_width : from_end(segment.widths, side, 1),
                      from_end(segment.widths, side, 0), along.ends[end].ghost_width, dt);
  // A rehearsal of the last cell's step, on a copy.
  Tile tile;
  std::array<double, tile_nodes> copy;
  for (const NodeRun& run : along.toward[side]) {
    along.start(tile, run, before + run.begin, last + run.begin);
    std::copy_n(last + run.begin, run.count, copy.begin());
    std::fill_n(tile.face, run.count, 0.0);
    step(tile, copy.data(), &ghosts_(end, run.begin));
    std::copy_n(tile.face, run.count, &faces_(end, run.begin));
  }
}

void Transport::fill_incoming(const Lines& along, int end, double* scratch) {
  const Lines::End& here = along.ends[end];
  if (here.continues()) return;
  const Boundary& boundary = boundaries_[here.face];
  if (boundary.input() == Boundary::Input::interior) {
    copy_runs(along.toward[1 - end % 2], &ghosts_(end, 0), &faces_(end, 0));
  }
  boundary.reflect(&faces_(end, 0), scratch, heats_[here.face]);
}

}  // namespace rarefy
