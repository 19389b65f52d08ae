#include <algorithm>
#include <cmath>

#include "base/core/denormals.hpp"
#include "base/parallel/workers.hpp"
#include "solvers/sweep/box_faces.hpp"
#include "solvers/sweep/box_schedule.hpp"
#include "solvers/sweep/cell_solver.hpp"
#include "solvers/sweep/sweeper.hpp"

namespace rarefy {
namespace {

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
        schedule_(space, partition, phase, mirrors_, box_lanes<Real>),
        solver_(
            cell_solver<Real>(static_cast<int>(space.mesh.axes().size()), space.element.side())),
        plane_(schedule_.plane_size()),
        parts_("sweep::parts", schedule_.blocks().size(),
               partition.points() + (any_shared() ? partition.boundary_points() : 0)),
        workers_([this](int /*index*/) { return make_work(); }) {
    const double density = settings.single_density;
    for (const BoxSchedule::Block& block : schedule_.blocks()) {
      const MomentBasis& basis = phase.owner(block.component).basis;
      const double unit =
          density > 0 ? density / std::pow(basis.frame().speed, basis.grid().dimensions()) : 1;
      std::vector<NodeChunk<Real>>& chunks = chunks_.emplace_back();
      for (const NodeRun& strips : block.chunks)
        chunks.emplace_back(basis, schedule_.octant(block.octant).nodes, strips, unit);
    }
  }

  void solve(const SweepJob& job) override {
    const Communicator& ranks = partition_.ranks();
    first_boundary_ = partition_.first_boundary();
    for (const SampledRows& kept : job.kept) clear_groups(kept);
    for (const BoxSchedule::Round& round : schedule_.rounds()) {
      const std::span<double> values =
          as_words(std::span(plane_).subspan(round.offset, round.size));
      if (round.before != Mesh::none) ranks.receive(values, round.before, round.tag);
      workers_.for_each("sweep::blocks", round.end - round.begin,
                        [&](int index, Work& work) { carry(round.begin + index, job, work); });
      if (round.after != Mesh::none) ranks.post(values, round.after, round.tag);
    }
    join_parts(0, job.moments);
    if (any_shared()) join_parts(partition_.points(), faces_->leaving);
    ranks.finish_sends();
  }

 private:
  struct Work {
    Buffer<Real> rows;  ///< at each of a cell's points, and one more
    /// What leaves each line of cells, along the axes that the ranks do not divide.
    std::array<Buffer<Real>, 3> fronts;
  };
  /// One chunk on its way.
  struct Flight {
    const SweepJob& job;
    const BoxSchedule::Block& block;
    const BoxSchedule::Octant& octant;
    const NodeChunk<Real>& chunk;
    std::array<Real*, 3> fronts;
    Real* rows;

    [[nodiscard]] Real* row(int point) const { return rows + std::ptrdiff_t{point} * chunk.size(); }
  };

  [[nodiscard]] bool any_shared() const { return faces_ != nullptr && !faces_->leaving.empty(); }
  [[nodiscard]] bool shares(int point) const { return faces_ != nullptr && faces_->shares(point); }

  [[nodiscard]] Work make_work() const {
    const std::size_t longest = schedule_.longest_chunk();
    Work work{.rows = Buffer<Real>((space_.element.points() + 1) * longest)};
    for (const int a : space_.mesh.axes()) {
      if (!schedule_.shares(a))
        work.fronts[a].resize(longest * space_.mesh.lines(a) * space_.element.face_points());
    }
    return work;
  }

  void clear_groups(const SampledRows& kept) const {
    if (kept.samples().whole() || kept.rows().size() == 0) return;
    const Slabs& slabs = partition_.slabs();
    Kokkos::parallel_for("sweep::groups", EvenRange(slabs.begin(), slabs.end()), [&](int cell) {
      if (kept.samples().choices()[cell].leader == cell)
        std::fill_n(kept.row(cell, 0), phase_.size(), 0.0);
    });
  }

  void carry(int index, const SweepJob& job, Work& work) {
    const FlushedDenormals flushed;
    const BoxSchedule::Block& block = schedule_.blocks()[index];
    MomentVector* parts = &parts_(index, 0);
    std::fill_n(parts, parts_.extent(1), MomentVector{});
    std::size_t offset = block.offset;
    for (const NodeChunk<Real>& chunk : chunks_[index]) {
      Flight flight{job, block, schedule_.octant(block.octant), chunk, {}, work.rows.data()};
      for (const int a : space_.mesh.axes())
        flight.fronts[a] = schedule_.shares(a) ? &plane_[offset] : work.fronts[a].data();
      offset += schedule_.plane_points() * chunk.size();
      cross(flight, parts);
    }
  }

  void cross(const Flight& flight, MomentVector* parts) const {
    const std::vector<int>& axes = space_.mesh.axes();
    const int points = space_.element.points();
    CellProblem<Real> problem{.count = flight.chunk.size()};
    for (int a = 0; a < 3; ++a) problem.velocity[a] = flight.chunk.velocities(a);
    for (std::size_t i = 0; i < axes.size(); ++i) problem.along[i] = problem.velocity[axes[i]];
    for (int p = 0; p < points; ++p) problem.rows[p] = flight.row(flight.octant.points[p]);
    const Gains& gains = flight.job.gains;
    const std::vector<int>& cells = flight.octant.cells;
    for (std::size_t turn = 0; turn < cells.size(); ++turn) {
      const int cell = cells[turn];
      const int first = (cell - partition_.slabs().begin()) * points;
      const auto own = [&](int p) {
        return std::size_t{1} * (first + p) * phase_.components() + flight.block.component;
      };
      for (int p = 0; p < points; ++p) {
        flight.chunk.set_product(&gains.factors(own(p), 0), gains.polynomials(own(p)),
                                 flight.row(p));
        problem.frequencies[p] = &gains.frequencies(own(flight.octant.points[p]));
      }
      add_extra(flight, cell);
      enter(flight, cell, problem);
      if (turn + 1 < cells.size()) fetch(flight, cells[turn + 1], parts);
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
    const std::size_t first = (cell - partition_.slabs().begin()) * points;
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

  void enter(const Flight& flight, int cell, CellProblem<Real>& problem) const {
    const Mesh& mesh = space_.mesh;
    const std::ptrdiff_t face_points = space_.element.face_points();
    for (std::size_t i = 0; i < mesh.axes().size(); ++i) {
      const int a = mesh.axes()[i], exit = flight.octant.exits[a];
      const int face = mesh.link(cell, a, 1 - exit).face;
      problem.per_width[i] = outward(exit) / mesh.width(cell, a);
      Real* front = flight.fronts[a] + mesh.line(cell, a) * face_points * problem.count;
      for (int q = 0; q < face_points; ++q, front += problem.count) {
        problem.inflow[i][q] = problem.outflow[i][q] = front;
        if (face == Mesh::none) continue;
        const int point = face_point(flight, face, i, q);
        const int own = point * phase_.components() + flight.block.component;
        flight.chunk.gather(face_row(flight, point), front,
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
      for (const int index : schedule_.summed_order()) {
        MomentVector& sum = moments[row * components + schedule_.blocks()[index].component];
        for (const int i : phase_.basis().active()) sum[i] += parts_(index, first + row)[i];
      }
    });
  }

  const Discretisation& space_;
  const Partition& partition_;
  const PhaseSpace& phase_;
  std::vector<bool> mirrors_;
  const BoxFaces* faces_;
  BoxSchedule schedule_;
  std::vector<std::vector<NodeChunk<Real>>> chunks_;  ///< of each block
  CellSolver<Real> solver_;
  Buffer<Real> plane_;  ///< what passes from rank to rank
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
