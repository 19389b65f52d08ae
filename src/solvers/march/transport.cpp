#include "solvers/march/transport.hpp"

#include <bit>
#include <cmath>

namespace rarefy {
namespace {

int parts_within(double span, double longest) {
  return std::max(1, static_cast<int>(std::ceil(span / longest * (1 - 1e-12))));
}

}  // namespace

Transport::Transport(const Mesh& mesh, const Subdomains& subdomains, const PhaseSpace& phase,
                     int species, std::vector<Boundary>& boundaries,
                     const TransportSettings& settings)
    : subdomains_(subdomains),
      species_(phase[species]),
      components_(phase.components()),
      boundaries_(boundaries),
      heats_(boundaries.size()),
      settings_(settings),
      longest_turn_(settings.local_steps ? 0 : unbounded) {
  std::size_t ends = 0;
  for (const int axis : mesh.axes()) {
    const Lines& along =
        axes_.emplace_back(mesh, subdomains, species_, boundaries, axis, settings.local_steps);
    ends = std::max(ends, along.ends.size());
    // Flights along different axes commute, except where they meet a boundary. So it is enough to
    // change axis before molecules have crossed the widest cell.
    const double widest = along.shortest_flight * along.longest_period;
    longest_turn_ =
        settings.local_steps ? std::max(longest_turn_, widest) : std::min(longest_turn_, widest);
  }
  const std::size_t nodes = species_.size();
  ghosts_ = Distribution("transport::ghosts", ends, nodes);
  faces_ = Distribution("transport::faces", ends, nodes);
  for (Distribution* seldom_used : {&earlier_edges_, &tallies_}) {
    *seldom_used = Distribution(Kokkos::view_alloc(Kokkos::WithoutInitializing, "transport::ends"),
                                ends, nodes);
  }
  scratch_ = Distribution("transport::scratch", tokens_.size(), 2 * nodes);
}

void Transport::advance(const Distribution& f, double time, double dt, bool reversed,
                        const MomentField& crossed) {
  const int axes = static_cast<int>(axes_.size());
  if (axes == 0) return;
  const int turns = parts_within(dt, longest_turn_);
  const double span = dt / turns;
  for (int turn = 0; turn < turns; ++turn) {
    const bool backward = reversed ? (turns - turn) % 2 == 1 : turn % 2 == 1;
    for (int a = 0; a < axes; ++a) {
      advance_along(axes_[backward ? axes - 1 - a : a], f, time + turn * span, span, crossed);
    }
  }
}

void Transport::advance_along(const Lines& along, const Distribution& f, double time, double dt,
                              const MomentField& crossed) {
  const int fewest = parts_within(dt, along.shortest_flight);
  const int period = std::min(along.longest_period,
                              static_cast<int>(std::bit_ceil(static_cast<unsigned>(fewest))));
  const int ticks = (fewest + period - 1) / period * period;
  for (const Lines::Bundle& bundle : along.bundles) {
    for (int number = 0; number < ticks; ++number) {
      const Tick tick{.bundle = bundle,
                      .number = number,
                      .longest_period = period,
                      .time = time + number * (dt / ticks),
                      .length = dt / ticks};
      prepare_ends(along, f, tick);
      update(along, f, tick);
    }
    add_face_moments(along, bundle, tallies_, crossed);
  }
}

void Transport::measure(const Distribution& f, double time, const MomentField& faces) {
  for (const Lines& along : axes_) {
    const Lines::Bundle all{.end = static_cast<int>(along.segments.size())};
    prepare_ends(along, f, {.bundle = all, .time = time, .length = 1e-12 * along.shortest_flight});
    add_face_moments(along, all, faces_, faces);
  }
}

void Transport::add_face_moments(const Lines& along, Lines::Bundle bundle, const Distribution& rows,
                                 const MomentField& sums) const {
  const auto add = [&](int end) {
    const int face = along.ends[end].face;
    if (face == Mesh::none) return;
    for (int layer = 0; layer < species_.layers; ++layer) {
      const MomentVector m = species_.basis.of(&rows(end, layer * species_.grid.size()));
      MomentVector& sum = sums[face * components_ + species_.first + layer];
      for (int i = 0; i < moment_count; ++i) sum[i] += m[i];
    }
    sums[(boundaries_.size() + face) * components_ + species_.first][0] +=
        boundaries_[face].outflow(&rows(end, 0));
  };
  Kokkos::parallel_for("transport::tally", EvenRange(2 * bundle.begin, 2 * bundle.end), add);
}

void Transport::tally(int end, double dt, bool first) const {
  double* sum = &tallies_(end, 0);
  const double* face = &faces_(end, 0);
  const int nodes = faces_.extent_int(1);
  if (first) std::fill_n(sum, nodes, 0.0);
  for (int v = 0; v < nodes; ++v) sum[v] += dt * face[v];
}

// Each tile of nodes marches downstream, from what enters the segment.
void Transport::update(const Lines& along, const Distribution& f, const Tick& tick) {
  chosen_.clear();
  for (int s = tick.bundle.begin; s < tick.bundle.end; ++s) {
    if (tick.completes(along.segments[s].period)) chosen_.push_back(s);
  }
  const int downward = static_cast<int>(along.toward[0].size());
  const int tiles = downward + static_cast<int>(along.toward[1].size());
  const int segments = static_cast<int>(chosen_.size());
  const auto march = [&](int task) {
    const int s = chosen_[task % segments], number = task / segments;
    const int side = number < downward ? 0 : 1;
    const NodeRun run = along.toward[side][number - side * downward];
    const int exit = 2 * s + side, entry = exit ^ 1, begin = run.begin;
    const Lines::Segment& segment = along.segments[s];
    const double dt = tick.sub_step(segment.period);
    if (number == side * downward && along.ends[exit].face != Mesh::none)
      tally(exit, dt, tick.number < tick.cut(segment.period));
    const int n = static_cast<int>(segment.rows.size());
    const auto row = [&](int i) {
      return i < 0    ? &ghosts_(entry, begin)
             : i == n ? &ghosts_(exit, begin)
                      : part(f, segment.rows[side == 1 ? i : n - 1 - i]) + begin;
    };
    const auto width = [&](int i) {
      return i < 0    ? along.ends[entry].ghost_width
             : i == n ? along.ends[exit].ghost_width
                      : segment.widths[side == 1 ? i : n - 1 - i];
    };
    Tile tile;
    along.start(tile, run, row(-1), row(0));
    std::copy_n(&faces_(entry, begin), run.count, tile.face);
    for (int i = 0; i < n; ++i) {
      CellStep(width(i - 1), width(i), width(i + 1), dt)(tile, row(i), row(i + 1));
    }
  };
  Kokkos::parallel_for("transport::update", EvenRange(0, tiles * segments), march);
}

}  // namespace rarefy
