#include <algorithm>
#include <cmath>

#include "base/core/denormals.hpp"
#include "base/parallel/workers.hpp"
#include "solvers/sweep/box_faces.hpp"
#include "solvers/sweep/cell_solver.hpp"
#include "solvers/sweep/relay.hpp"
#include "solvers/sweep/sweeper.hpp"

namespace rarefy {
namespace {

/// The messages in flight are moved on once in this many cells.
constexpr std::size_t cells_between_looks = 8;

/// Each chunk of nodes crosses this rank's cells by itself. In a cell it takes its source, is
/// solved, and leaves its part of the moments and the samples, so f never leaves the cache.
template <class Real>
class BoxSweeper final : public Sweeper {
 public:
  BoxSweeper(const Discretisation& space, const Partition& partition, const PhaseSpace& phase,
             const BoxSettings& settings)
      : space_(space),
        partition_(partition),
        phase_(phase),
        mirrors_(settings.mirrors),
        faces_(settings.faces),
        blocks_(space, phase, box_lanes<Real>),
        route_(space.mesh, partition.subdomains(), blocks_, mirrors_),
        solver_(
            cell_solver<Real>(static_cast<int>(space.mesh.axes().size()), space.element.side())),
        parts_("sweep::parts", blocks_.blocks.size(),
               partition.points() + (any_shared() ? partition.boundary_points() : 0)),
        workers_([this](int /*index*/) { return make_work(); }) {
    const double density = settings.single_density;
    for (const BoxBlocks::Block& block : blocks_.blocks) {
      const MomentBasis& basis = phase.owner(block.component).basis;
      const double unit =
          density > 0 ? density / std::pow(basis.frame().speed, basis.grid().dimensions()) : 1;
      std::vector<NodeChunk<Real>>& chunks = chunks_.emplace_back();
      for (const NodeRun& strips : block.chunks)
        chunks.emplace_back(basis, blocks_.octants[block.octant].nodes, strips, unit);
    }
  }

  void solve(const SweepJob& job) override {
    first_boundary_ = partition_.first_boundary();
    for (const SampledRows& kept : job.kept) clear_groups(kept);
    Relay relay(blocks_, route_, partition_.ranks(), space_.element.face_points() * sizeof(Real));
    while (true) {
      const std::vector<const Relay::Task*>& tasks = relay.next(worker_count());
      if (tasks.empty()) break;
      workers_.for_each("sweep::blocks", static_cast<int>(tasks.size()),
                        [&](int index, Work& work) { carry(*tasks[index], job, relay, work); });
    }
    join_parts(0, job.moments);
    if (any_shared()) join_parts(partition_.points(), faces_->leaving);
  }

 private:
  struct Work {
    Buffer<Real> rows;                   ///< at each of a cell's points, and one more
    std::array<Buffer<Real>, 3> fronts;  ///< what leaves each line of cells, along each axis
  };
  /// One chunk on its way.
  struct Flight {
    const SweepJob& job;
    const BoxBlocks::Block& block;
    const BoxBlocks::Octant& octant;
    const NodeChunk<Real>& chunk;
    const Relay::Task& task;
    int passed;  ///< the values of the block's earlier chunks
    Work& work;

    [[nodiscard]] Real* row(int point) const {
      return work.rows.data() + std::ptrdiff_t{point} * chunk.size();
    }
  };

  [[nodiscard]] bool any_shared() const { return faces_ != nullptr && !faces_->leaving.empty(); }
  [[nodiscard]] bool shares(int point) const { return faces_ != nullptr && faces_->shares(point); }

  [[nodiscard]] Work make_work() const {
    const std::size_t longest = blocks_.longest_chunk;
    Work work{.rows = Buffer<Real>((space_.element.points() + 1) * longest)};
    for (const int a : space_.mesh.axes())
      work.fronts[a].resize(longest * route_.lines(a) * space_.element.face_points());
    return work;
  }

  void clear_groups(const SampledRows& kept) const {
    if (kept.samples().whole() || kept.rows().size() == 0) return;
    const Subdomains& subdomains = partition_.subdomains();
    Kokkos::parallel_for("sweep::groups", EvenRange(subdomains.begin(), subdomains.end()),
                         [&](int cell) {
                           if (kept.samples().choices()[cell].leader == cell)
                             std::fill_n(kept.row(cell, 0), phase_.size(), 0.0);
                         });
  }

  void carry(const Relay::Task& task, const SweepJob& job, Relay& relay, Work& work) {
    const FlushedDenormals flushed;
    const BoxBlocks::Block& block = blocks_.blocks[task.block];
    MomentVector* parts = &parts_(task.block, 0);
    if (task.first) std::fill_n(parts, parts_.extent(1), MomentVector{});
    int passed = 0;
    for (const NodeChunk<Real>& chunk : chunks_[task.block]) {
      cross({job, block, blocks_.octants[block.octant], chunk, task, passed, work}, relay, parts);
      passed += chunk.size();
    }
  }

  void cross(const Flight& flight, Relay& relay, MomentVector* parts) const {
    const std::vector<int>& axes = space_.mesh.axes();
    const int points = space_.element.points();
    CellProblem<Real> problem{.count = flight.chunk.size()};
    for (int a = 0; a < 3; ++a) problem.velocity[a] = flight.chunk.velocities(a);
    for (std::size_t i = 0; i < axes.size(); ++i) problem.along[i] = problem.velocity[axes[i]];
    for (int p = 0; p < points; ++p) problem.rows[p] = flight.row(flight.octant.points[p]);
    const Gains& gains = flight.job.gains;
    const std::vector<BoxRoute::Visit>& visits = route_.legs()[flight.task.leg].visits;
    for (std::size_t turn = 0; turn < visits.size(); ++turn) {
      if (turn % cells_between_looks == 0) relay.keep_moving();
      const int cell = visits[turn].cell;
      const int first = (cell - partition_.subdomains().begin()) * points;
      const auto own = [&](int p) {
        return std::size_t{1} * (first + p) * phase_.components() + flight.block.component;
      };
      for (int p = 0; p < points; ++p) {
        flight.chunk.set_product(&gains.factors(own(p), 0), gains.polynomials(own(p)),
                                 flight.row(p));
        problem.frequencies[p] = &gains.frequencies(own(flight.octant.points[p]));
      }
      add_extra(flight, cell);
      enter(flight, visits[turn], problem);
      if (turn + 1 < visits.size()) fetch(flight, visits[turn + 1].cell, parts);
      solver_(space_.element, problem);
      leave(flight, cell, problem, parts);
      for (int p = 0; p < points; ++p) flight.chunk.add_moments(flight.row(p), parts[first + p]);
      for (const SampledRows& kept : flight.job.kept) keep(flight, cell, kept);
    }
  }

  /// Asks for what a cell will need from memory, which then arrives while another is solved.
  void fetch(const Flight& flight, int cell, const MomentVector* parts) const {
    const auto ask = [](const auto* first, std::size_t count) {
      const auto* bytes = reinterpret_cast<const char*>(first);
      for (std::size_t i = 0; i < count * sizeof(*first); i += 64)
        __builtin_prefetch(bytes + i, 0, 2);
    };
    const Gains& gains = flight.job.gains;
    const std::size_t points = space_.element.points(), components = phase_.components();
    const std::size_t first = (cell - partition_.subdomains().begin()) * points;
    for (std::size_t row = first; row < first + points; ++row) {
      const std::size_t own = row * components + flight.block.component;
      for (const auto [begin, count] : flight.chunk.factors_used())
        ask(&gains.factors(own, begin), count + 7);
      ask(&gains.polynomials(own), 1);
      ask(&gains.frequencies(own), 1);
    }
    ask(parts + first, points);
    fetch_samples(flight, cell, flight.job.extra);
    for (const SampledRows& kept : flight.job.kept) fetch_samples(flight, cell, kept);
    for (std::size_t i = 0; i < space_.mesh.axes().size(); ++i) {
      for (const int side : {0, 1}) {
        const int face = space_.mesh.link(cell, space_.mesh.axes()[i], side).face;
        for (int q = 0; face != Mesh::none && q < space_.element.face_points(); ++q) {
          const int point = face_point(flight, face, i, q);
          if (!shares(point)) flight.chunk.fetch(face_row(flight, point));
        }
      }
    }
  }

  void fetch_samples(const Flight& flight, int cell, const SampledRows& rows) const {
    if (space_.mesh.axes().size() < 2) return;  // a chunk's nodes are then far fewer runs
    for (int sample = 0; sample < rows.samples().rule(cell).size(); ++sample)
      flight.chunk.fetch(rows.row(cell, sample) + phase_.offset(flight.block.component));
  }

  void add_extra(const Flight& flight, int cell) const {
    const SampledRows& extra = flight.job.extra;
    const CellSamples::Rule& rule = extra.samples().rule(cell);
    const int points = space_.element.points(), count = flight.chunk.size();
    Real* values = flight.row(points);
    for (int sample = 0; sample < rule.size(); ++sample) {
      flight.chunk.gather(extra.row(cell, sample) + phase_.offset(flight.block.component), values);
      for (int p = 0; p < points; ++p)
        add_multiple(rule.spread(sample, p), values, count, flight.row(p));
    }
  }

  void keep(const Flight& flight, int cell, const SampledRows& kept) const {
    const CellSamples& samples = kept.samples();
    const CellSamples::Rule& rule = samples.rule(cell);
    const int points = space_.element.points(), count = flight.chunk.size();
    for (int sample = 0; sample < rule.size(); ++sample) {
      Real* values = flight.row(rule.whole() ? sample : points);
      double* row = kept.row(cell, sample) + phase_.offset(flight.block.component);
      if (!rule.whole()) {
        samples.grouped(cell) ? flight.chunk.gather(row, values)
                              : void(std::fill_n(values, count, Real{}));
        for (int p = 0; p < points; ++p)
          add_multiple(samples.part(cell) * rule.share(sample, p), flight.row(p), count, values);
      }
      flight.chunk.scatter(values, row);
    }
  }

  /// Among this rank's, one of a face's points, as they are counted in the direction of flight.
  [[nodiscard]] int face_point(const Flight& flight, int face, std::size_t i, int q) const {
    return face * space_.element.face_points() + flight.octant.lines[i][q] - first_boundary_;
  }

  [[nodiscard]] double* face_row(const Flight& flight, int point) const {
    return &flight.job.faces(faces_ != nullptr ? faces_->rows[point] : point,
                             phase_.offset(flight.block.component));
  }

  /// Where a chunk's values lie on one side of a cell: in a letter, or else in its line's front.
  [[nodiscard]] Real* trace(const Flight& flight, const std::vector<Letter>& letters,
                            BoxRoute::Slot slot, Real* front) const {
    if (slot.handover == Mesh::none) return front;
    return reinterpret_cast<Real*>(letters[slot.handover].data()) +
           (std::ptrdiff_t{slot.face} * flight.block.values + flight.passed) *
               space_.element.face_points();
  }

  void enter(const Flight& flight, const BoxRoute::Visit& visit, CellProblem<Real>& problem) const {
    const Mesh& mesh = space_.mesh;
    const std::ptrdiff_t face_points = space_.element.face_points();
    for (std::size_t i = 0; i < mesh.axes().size(); ++i) {
      const int a = mesh.axes()[i], exit = flight.octant.exits[a];
      const int face = mesh.link(visit.cell, a, 1 - exit).face;
      problem.per_width[i] = outward(exit) / mesh.width(visit.cell, a);
      Real* front = flight.work.fronts[a].data() + visit.lines[a] * face_points * problem.count;
      Real* in = trace(flight, flight.task.inputs, visit.entries[a], front);
      Real* out = trace(flight, flight.task.outputs, visit.exits[a], front);
      for (int q = 0; q < face_points; ++q, in += problem.count, out += problem.count) {
        problem.inflow[i][q] = in;
        problem.outflow[i][q] = out;
        if (face == Mesh::none) continue;
        const int point = face_point(flight, face, i, q);
        const int own = point * phase_.components() + flight.block.component;
        flight.chunk.gather(face_row(flight, point), in,
                            shares(point) ? faces_->multiples[own] : 1);
      }
    }
  }

  void leave(const Flight& flight, int cell, const CellProblem<Real>& problem,
             MomentVector* parts) const {
    const Mesh& mesh = space_.mesh;
    for (std::size_t i = 0; i < mesh.axes().size(); ++i) {
      const int a = mesh.axes()[i], face = mesh.link(cell, a, flight.octant.exits[a]).face;
      for (int q = 0; face != Mesh::none && q < space_.element.face_points(); ++q) {
        const int point = face_point(flight, face, i, q);
        if (shares(point)) {
          flight.chunk.add_moments(problem.outflow[i][q], parts[partition_.points() + point]);
          continue;
        }
        double* row = face_row(flight, point);
        flight.chunk.scatter(problem.outflow[i][q], row);
        if (!mirrors_.empty() && mirrors_[face])
          flight.chunk.scatter_image(a, problem.outflow[i][q], row);
      }
    }
  }

  void join_parts(int first, const MomentField& moments) const {
    const std::size_t components = phase_.components();
    Kokkos::parallel_for("sweep::moments", EvenRange(0, phase_.points_in(moments)), [&](int row) {
      std::fill_n(&moments[row * components], components, MomentVector{});
      for (std::size_t index = 0; index < blocks_.blocks.size(); ++index) {
        MomentVector& sum = moments[row * components + blocks_.blocks[index].component];
        for (const int i : phase_.basis().active()) sum[i] += parts_(index, first + row)[i];
      }
    });
  }

  const Discretisation& space_;
  const Partition& partition_;
  const PhaseSpace& phase_;
  std::vector<bool> mirrors_;
  const BoxFaces* faces_;
  BoxBlocks blocks_;
  BoxRoute route_;
  std::vector<std::vector<NodeChunk<Real>>> chunks_;  ///< of each block
  CellSolver<Real> solver_;
  /// Of the moments, from each block: at each point, and then of what leaves by each boundary
  /// point.
  View<MomentVector**> parts_;
  Workers<Work> workers_;
  int first_boundary_ = 0;
};

}  // namespace

std::unique_ptr<Sweeper> make_box_sweeper(const Discretisation& space, const Partition& partition,
                                          const PhaseSpace& phase, const BoxSettings& settings) {
  if (settings.single_density > 0)
    return std::make_unique<BoxSweeper<float>>(space, partition, phase, settings);
  return std::make_unique<BoxSweeper<double>>(space, partition, phase, settings);
}

}  // namespace rarefy
