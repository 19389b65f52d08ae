#include <algorithm>
#include <cmath>

#include "solvers/march/transport.hpp"

// The ends of the segments: boundaries, periodic partners and other ranks.

namespace rarefy {
namespace {

void copy_runs(const std::vector<NodeRun>& runs, const double* from, double* to) {
  for (const NodeRun& run : runs) std::copy_n(from + run.begin, run.count, to + run.begin);
}

/// The cell at `depth` from one end of a list.
template <class T>
T from_end(const std::vector<T>& list, int side, std::size_t depth) {
  return list[side == 0 ? depth : list.size() - 1 - depth];
}

}  // namespace

template <class Action>
void Transport::for_each_end(const Direction& along, Action action) {
  const auto with_scratch = [&](int end) {
    const int token = tokens_.acquire();
    action(end, &scratch_(token, 0));
    tokens_.release(token);
  };
  Kokkos::parallel_for("transport::ends", EvenRange(0, static_cast<int>(along.ends.size())),
                       with_scratch);
}

/// Calls deliver(end, row) for each end that continues, with source() of the end that it meets.
template <class Source, class Deliver>
void Transport::exchange(const Direction& along, Source source, Deliver deliver) {
  const Communicator& ranks = slabs_.ranks();
  const std::size_t nodes = ghosts_.extent(1);
  const int count = static_cast<int>(along.ends.size());
  for (int e = 0; e < count; ++e) {
    const End& end = along.ends[e];
    if (end.rank >= 0 && end.partner < 0) ranks.post({source(e), nodes}, end.rank, 1 + e % 2);
  }
  for (int e = 0; e < count; ++e) {
    const End& end = along.ends[e];
    if (end.partner >= 0) {
      deliver(e, source(end.partner));
    } else if (end.rank >= 0) {
      ranks.receive({scratch_.data(), nodes}, end.rank, 2 - e % 2);
      deliver(e, scratch_.data());
    }
  }
  ranks.finish_sends();
}

void Transport::prepare_ends(const Direction& along, const Distribution& f, double time,
                             double dt) {
  const auto set_time = [&](int end, double when) {
    if (along.ends[end].face >= 0) boundaries_[along.ends[end].face].set_time(when);
  };
  exchange(
      along, [&](int end) { return &f(from_end(along.segments[end / 2].rows, end % 2, 0), 0); },
      [&](int end, const double* row) { std::copy_n(row, f.extent(1), &ghosts_(end, 0)); });
  for_each_end(along, [&](int end, double* scratch) {
    set_time(end, time);
    fill_ghost(along, f, end, scratch);
  });
  for_each_end(along, [&](int end, double* scratch) {
    set_time(end, time + dt / 2);
    fill_outgoing(along, f, end, dt);
    fill_incoming(along, end, scratch);
  });
  // A row is still being sent when its incoming half arrives, so what is sent is a copy.
  exchange(
      along,
      [&](int end) {
        std::copy_n(&faces_(end, 0), f.extent(1), &outbox_(end, 0));
        return &outbox_(end, 0);
      },
      [&](int end, const double* row) {
        copy_runs(along.toward[1 - end % 2], row, &faces_(end, 0));
      });
}

// A mirror's ghost is a whole cell. At a wall or an opening it is f at the face: what leaves is
// extrapolated, and what enters is the boundary's answer to that.
void Transport::fill_ghost(const Direction& along, const Distribution& f, int end,
                           double* scratch) {
  const End& here = along.ends[end];
  if (here.rank >= 0) return;
  const Segment& segment = along.segments[end / 2];
  const Boundary& boundary = boundaries_[here.face];
  const int side = end % 2, nodes = f.extent_int(1);
  const double* first = &f(from_end(segment.rows, side, 0), 0);
  double* ghost = &ghosts_(end, 0);
  std::copy_n(first, nodes, ghost);
  if (boundary.condition().type == BoundaryType::specular) {
    boundary.mirror(first, ghost);
    return;
  }
  const End& far = along.ends[end ^ 1];
  const bool single = segment.rows.size() == 1;
  if (here.ghost_width == 0 && (!single || far.rank >= 0)) {
    const double* second = single ? &ghosts_(end ^ 1, 0) : &f(from_end(segment.rows, side, 1), 0);
    const double width = from_end(segment.widths, side, 0);
    const double reach =
        width / (width + (single ? far.ghost_width : from_end(segment.widths, side, 1)));
    for (int v = 0; v < nodes; ++v) {
      const double most = std::abs(first[v]), change = reach * (first[v] - second[v]);
      ghost[v] += change > most ? most : change < -most ? -most : change;
    }
  }
  boundary.reflect(ghost, scratch);
}

void Transport::fill_outgoing(const Direction& along, const Distribution& f, int end,
                              double dt) const {
  const Segment& segment = along.segments[end / 2];
  const int side = end % 2;
  const bool single = segment.rows.size() == 1;
  const double* last = &f(from_end(segment.rows, side, 0), 0);
  const double* before = single ? &ghosts_(end ^ 1, 0) : &f(from_end(segment.rows, side, 1), 0);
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

void Transport::fill_incoming(const Direction& along, int end, double* scratch) {
  const End& here = along.ends[end];
  if (here.rank >= 0) return;
  const Boundary& boundary = boundaries_[here.face];
  if (boundary.input() == Boundary::Input::interior) {
    copy_runs(along.toward[1 - end % 2], &ghosts_(end, 0), &faces_(end, 0));
  }
  boundary.reflect(&faces_(end, 0), scratch);
}

}  // namespace rarefy
