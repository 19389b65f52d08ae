#include <algorithm>
#include <cstring>

#include "base/parallel/workers.hpp"
#include "solvers/sweep/bundle_carrier.hpp"
#include "solvers/sweep/column_exchange.hpp"

namespace rarefy {
namespace {

/// Each direction has its own order of the cells, which would cross between ranks again and again.
/// So for a sweep the ranks share the nodes instead: each takes some bundles across the whole mesh.
class MappedSweeper final : public Sweeper {
 public:
  MappedSweeper(const Discretisation& space, const Partition& partition, const PhaseSpace& phase)
      : space_(space),
        partition_(partition),
        phase_(phase),
        ranks_(partition.ranks()),
        mesh_(space),
        bundles_(bundles_of(phase[0].grid)),
        starts_(lay_out()),
        rows_(ranks_, partition.points(), rank_columns()),
        faces_(ranks_, partition.boundary_points(), rank_columns()),
        schedules_(bundles_.size()),
        workers_([this](int /*index*/) { return Work{.carrier = Carrier(mesh_)}; }) {
    const VelocityGrid& grid = phase[0].grid;
    const int first = first_task(ranks_.rank()) / phase.components();
    const int end = (first_task(ranks_.rank() + 1) + phase.components() - 1) / phase.components();
    Kokkos::parallel_for("sweep::schedules", DynamicRange(first, end), [&](int b) {
      schedules_[b] = Carrier::schedules_of(mesh_, bundles_[b], grid);
    });
  }

  void solve(const SweepJob& job) override {
    // Rows that are to hold all of f can hold it meanwhile too.
    const auto holds_all = [](const SampledRows& kept) { return kept.samples().whole(); };
    const auto whole = std::ranges::find_if(job.kept, holds_all);
    if (whole != job.kept.end()) {
      own_f_ = {};
    } else if (own_f_.size() == 0) {
      own_f_ = partition_.rows("sweep::f", phase_.size());
    }
    const Distribution& f = whole != job.kept.end() ? whole->rows() : own_f_;
    const Subdomains& subdomains = partition_.subdomains();
    workers_.for_each("sweep::sources", subdomains.count(), [&](int index, Work& work) {
      set_sources(job, subdomains.begin() + index, f, work);
    });
    carry(f, job);
    workers_.for_each("sweep::results", subdomains.count(), [&](int index, Work& work) {
      take_results(job, subdomains.begin() + index, f, work);
    });
  }

 private:
  using Carrier = BundleCarrier<NodeLanes>;

  struct Job {
    Distribution f, faces;
    const Frequency* frequencies;
  };
  struct Work {
    Carrier carrier;
    std::vector<NodeLanes> values;  ///< pass by pass, and one more for w = pi
    std::vector<double> row;
    Separable factors;
  };

  /// Puts each task's nodes side by side in a row, or back.
  void reorder(double* row, bool by_task, Work& work) const {
    work.row.assign(row, row + order_.size());
    if (by_task) {
      for (std::size_t v = 0; v < order_.size(); ++v) row[v] = work.row[order_[v]];
    } else {
      for (std::size_t v = 0; v < order_.size(); ++v) row[order_[v]] = work.row[v];
    }
  }

  void set_sources(const SweepJob& job, int cell, const Distribution& f, Work& work) const {
    const CellSamples::Rule& rule = job.extra.samples().rule(cell);
    for (int p = 0; p < space_.element.points(); ++p) {
      const std::size_t row = cell * space_.element.points() + p - partition_.first_point();
      for (int c = 0; c < phase_.components(); ++c) {
        const MomentBasis& basis = phase_.owner(c).basis;
        const std::size_t own = row * phase_.components() + c;
        job.gains.get_factors(own, basis.grid(), work.factors);
        add_product(basis.grid(), work.factors, basis.frame(),
                    MomentBasis::polynomial(job.gains.polynomials(own)), max_degree, nullptr,
                    &f(row, phase_.offset(c)));
      }
      for (int sample = 0; sample < rule.size(); ++sample)
        add_multiple(rule.spread(sample, p), job.extra.row(cell, sample), phase_.size(),
                     &f(row, 0));
      reorder(&f(row, 0), true, work);
    }
  }

  void take_results(const SweepJob& job, int cell, const Distribution& f, Work& work) const {
    const int points = space_.element.points();
    const std::size_t first = cell * points - partition_.first_point();
    for (std::size_t row = first; row < first + points; ++row) {
      reorder(&f(row, 0), false, work);
      phase_.take_moments(&f(row, 0), &job.moments[row * phase_.components()]);
    }
    for (const SampledRows& kept : job.kept) {
      const CellSamples::Rule& rule = kept.samples().rule(cell);
      for (int sample = 0; sample < rule.size() && &kept.rows() != &f; ++sample) {
        double* row = kept.row(cell, sample);
        std::fill_n(row, phase_.size(), 0.0);
        for (int p = 0; p < points; ++p)
          add_multiple(rule.share(sample, p), &f(first + p, 0), phase_.size(), row);
      }
    }
  }

  /// Replaces the sources by f.
  void carry(const Distribution& f, const SweepJob& given) {
    const auto reorder_faces = [&](bool by_task) {
      workers_.for_each("sweep::faces", given.faces.extent_int(0),
                        [&](int row, Work& work) { reorder(&given.faces(row, 0), by_task, work); });
    };
    reorder_faces(true);
    const Job job{.f = rows_.take(f),
                  .faces = faces_.take(given.faces),
                  .frequencies = all_of(given.gains.frequencies)};
    const int first = first_task(ranks_.rank());
    workers_.for_each("sweep::bundles", first_task(ranks_.rank() + 1) - first,
                      [&](int task, Work& work) { run(first + task, job, work); });
    rows_.give(f);
    faces_.give(given.faces);
    reorder_faces(false);
  }

  /// A task is one component of one bundle. Returns where the columns of each start.
  std::vector<std::size_t> lay_out() {
    std::vector<std::size_t> starts{0};
    for (const Bundle& bundle : bundles_) {
      for (int c = 0; c < phase_.components(); ++c) {
        for (const int node : bundle.nodes) order_.push_back(c * phase_.nodes() + node);
        starts.push_back(order_.size());
      }
    }
    return starts;
  }
  [[nodiscard]] int first_task(int rank) const {
    return static_cast<int>((starts_.size() - 1) * rank / ranks_.size());
  }
  [[nodiscard]] std::vector<std::size_t> rank_columns() const {
    std::vector<std::size_t> columns;
    for (int rank = 0; rank <= ranks_.size(); ++rank) columns.push_back(starts_[first_task(rank)]);
    return columns;
  }

  const Frequency* all_of(const View<Frequency*>& own) {
    if (ranks_.size() == 1) return own.data();
    constexpr std::size_t words = sizeof(Frequency) / sizeof(double);
    const std::vector<double> joined = ranks_.join(as_words(own));
    frequencies_.resize(joined.size() / words);
    std::memcpy(static_cast<void*>(frequencies_.data()), joined.data(),
                joined.size() * sizeof(double));
    return frequencies_.data();
  }

  [[nodiscard]] std::ptrdiff_t places() const { return space_.points() + space_.boundary_points(); }

  void run(int task, const Job& job, Work& work) const {
    const int b = task / phase_.components(), c = task % phase_.components();
    const Bundle& bundle = bundles_[b];
    const int passes = bundle.passes(), lanes = bundle.lanes;
    const std::size_t column = starts_[task] - starts_[first_task(ranks_.rank())];
    const auto for_each_value = [&](auto action) {
      for (int place = 0; place < places(); ++place) {
        const int boundary = place - space_.points();
        double* row = boundary < 0 ? &job.f(place, column) : &job.faces(boundary, column);
        for (int pass = 0; pass < passes; ++pass, row += lanes)
          action(row, work.values[pass * places() + place]);
      }
    };
    work.values.resize((passes + 1) * places());
    for_each_value([&](const double* row, NodeLanes& value) {
      for (int l = 0; l < node_lanes; ++l) value[l] = row[l < lanes ? l : 0];
    });
    work.carrier.carry(bundle, schedules_[b], phase_.owner(c).grid,
                       {job.frequencies + c, phase_.components()}, work.values.data());
    for_each_value([&](double* row, const NodeLanes& value) {
      if (lanes == node_lanes) std::memcpy(row, &value, sizeof value);
      for (int l = 0; l < lanes && lanes < node_lanes; ++l) row[l] = value[l];
    });
  }

  const Discretisation& space_;
  const Partition& partition_;
  const PhaseSpace& phase_;
  Communicator ranks_;
  MappedMesh<NodeLanes> mesh_;
  std::vector<Bundle> bundles_;  ///< every species' grid has the same directions
  std::vector<int> order_;       ///< the places in a row, task by task
  std::vector<std::size_t> starts_;
  ColumnExchange rows_, faces_;
  std::vector<std::vector<Schedule>> schedules_;  ///< of this rank's bundles, for each angle
  std::vector<Frequency> frequencies_;
  Workers<Work> workers_;
  Distribution own_f_;
};

}  // namespace

std::unique_ptr<Sweeper> make_mapped_sweeper(const Discretisation& space,
                                             const Partition& partition, const PhaseSpace& phase) {
  return std::make_unique<MappedSweeper>(space, partition, phase);
}

}  // namespace rarefy
