#include "solvers/response/response_sweeper.hpp"

#include <algorithm>

#include "base/core/aligned.hpp"
#include "base/core/denormals.hpp"

namespace rarefy {
namespace {

/// Of each component. So many threads or ranks can share one.
constexpr int most_groups = 16;

}  // namespace

ResponseSweeper::ResponseSweeper(const Discretisation& space, const Disturbances& gas,
                                 const LinearOperator& collisions, double omega, Communicator ranks)
    : space_(space),
      gas_(gas),
      collisions_(collisions),
      omega_(omega),
      ranks_(std::move(ranks)),
      bundles_(bundles_of(gas.grid(0))),
      workers_([](int /*index*/) { return Work{}; }) {
  const int bundles = static_cast<int>(bundles_.size()), count = std::min(bundles, most_groups);
  for (int c = 0; c < gas.components(); ++c) {
    for (int i = 0; i < count; ++i)
      groups_.push_back({c, bundles * i / count, bundles * (i + 1) / count});
    takes_.push_back(result_rows(gas, collisions, c));
  }
  if (space.mesh.rectilinear() && !space.mesh.axisymmetric()) {
    boxes_.emplace(space);
    return;
  }
  mapped_.emplace(space);
  for (Work& work : workers_.all()) work.carrier.emplace(*mapped_);
  schedules_.resize(bundles);
  Kokkos::parallel_for("response::schedules", DynamicRange(0, bundles), [&](int b) {
    schedules_[b] = BundleCarrier<ComplexLanes>::schedules_of(*mapped_, bundles_[b], gas.grid(0));
  });
}

void ResponseSweeper::carry(int component, int index, Eigen::MatrixXd& faces, Work& work) const {
  const Bundle& bundle = bundles_[index];
  const VelocityGrid& grid = gas_.grid(component);
  const std::ptrdiff_t points = space_.points(), edge = space_.boundary_points();
  const std::ptrdiff_t places = points + edge, offset = component * gas_.nodes();
  const int passes = bundle.passes(), lanes = bundle.lanes;
  // Spare lanes repeat the first, so that they settle with it.
  const auto for_each_value = [&](int count, auto action) {
    for (int pass = 0; pass < passes; ++pass) {
      ComplexLanes* values = &work.values[pass * places];
      for (int l = 0; l < count; ++l) {
        const int row = pass * lanes + (l < lanes ? l : 0);
        const std::ptrdiff_t node = offset + bundle.nodes[row];
        for (std::ptrdiff_t b = 0; b < edge; ++b)
          action(values[points + b], l, faces(node, b), faces(node, edge + b));
      }
    }
    for (std::ptrdiff_t p = 0; p < points; ++p) {
      double *re = &work.block(0, p), *im = &work.block(0, points + p);
      for (int pass = 0; pass < passes; ++pass, re += lanes, im += lanes) {
        ComplexLanes& value = work.values[pass * places + p];
        if (lanes == node_lanes) {
#pragma GCC unroll 4
          for (int l = 0; l < node_lanes; ++l) action(value, l, re[l], im[l]);
        } else {
          for (int l = 0; l < count; ++l)
            action(value, l, re[l < lanes ? l : 0], im[l < lanes ? l : 0]);
        }
      }
    }
  };
  work.values.resize((passes + 1) * places);
  for_each_value(node_lanes, [](ComplexLanes& value, int l, double re, double im) {
    value.re[l] = re;
    value.im[l] = im;
  });
  std::vector<NodeLanes> rates(passes);
  for (int i = 0; i < passes * node_lanes; ++i) {
    const int pass = i / node_lanes, l = i % node_lanes;
    rates[pass][l] =
        collisions_.frequencies()[offset + bundle.nodes[pass * lanes + (l < lanes ? l : 0)]];
  }
  if (mapped_)
    work.carrier->carry(bundle, schedules_[index], grid, {rates.data(), omega_},
                        work.values.data());
  for (int pass = 0; pass < passes && boxes_; ++pass)
    boxes_->sweep(bundle.flight(grid, pass), {rates[pass], NodeLanes{} + omega_},
                  &work.values[pass * places], work.ends);
  for_each_value(lanes, [](const ComplexLanes& value, int l, double& re, double& im) {
    re = value.re[l];
    im = value.im[l];
  });
}

void ResponseSweeper::run(const Group& group, const ResponseJob& job,
                          Eigen::Map<Eigen::MatrixXd> sums, Work& work) const {
  const FlushedDenormals flushed;
  const int c = group.component;
  const LinearOperator::Block& own = collisions_[c];
  Eigen::MatrixXd give, shapes, take;
  for (int index = group.first; index < group.end; ++index) {
    const std::vector<int>& nodes = bundles_[index].nodes;
    give.resize(std::ssize(nodes), own.give.cols());
    shapes.resize(give.rows(), job.shapes.cols());
    take.resize(sums.rows(), give.rows());
    for (Eigen::Index i = 0; i < give.rows(); ++i) {
      give.row(i) = own.give.row(nodes[i]);
      if (shapes.cols() > 0) shapes.row(i) = job.shapes.row(c * gas_.nodes() + nodes[i]);
      take.col(i) = takes_[c].col(nodes[i]).head(take.rows());
    }
    work.block.noalias() = give * job.gains.middleRows(own.first, give.cols());
    if (shapes.cols() > 0) work.block.noalias() += shapes * job.strengths;
    carry(c, index, job.faces, work);
    sums.noalias() += take * work.block;
  }
}

// Each node is one rank's, so the sum changes no bit.
void ResponseSweeper::share_faces(int first, int end, Eigen::MatrixXd& faces) const {
  for (int i = 0; i < std::ssize(groups_); ++i) {
    const Group& group = groups_[i];
    for (int index = group.first; index < group.end && (i < first || i >= end); ++index) {
      for (const int node : bundles_[index].nodes)
        faces.row(group.component * gas_.nodes() + node).setZero();
    }
  }
  ranks_.sum({faces.data(), static_cast<std::size_t>(faces.size())});
}

SweptModes ResponseSweeper::solve(const ResponseJob& job) {
  const Eigen::Index columns = job.gains.cols();
  const Eigen::Index further = job.with_moments ? std::ssize(gas_.changed()) : 0;
  const auto rows = [&](int i) { return collisions_[groups_[i].component].take.rows() + further; };
  const int count = static_cast<int>(groups_.size());
  const int first = count * ranks_.rank() / ranks_.size();
  const int end = count * (ranks_.rank() + 1) / ranks_.size();
  // Each starts a line of the cache, since Eigen's products round according to the address.
  std::vector<std::size_t> starts{0};
  for (int i = 0; i < count; ++i) starts.push_back(starts[i] + (rows(i) * columns + 7) / 8 * 8);

  Buffer<double> own(starts[end] - starts[first]);
  workers_.for_each("response::groups", end - first, [&](int index, Work& work) {
    const int i = first + index;
    run(groups_[i], job, {own.data() + (starts[i] - starts[first]), rows(i), columns}, work);
  });
  std::vector<double> joined;
  if (ranks_.size() > 1) {
    joined = ranks_.join(own);
    share_faces(first, end, job.faces);
  }
  const double* all = ranks_.size() > 1 ? joined.data() : own.data();

  SweptModes result{Eigen::MatrixXd::Zero(collisions_.modes(), columns),
                    Eigen::MatrixXd::Zero(further * gas_.components(), columns)};
  Kokkos::parallel_for("response::sums", EvenRange(0, static_cast<int>(columns)), [&](int column) {
    for (int i = 0; i < count; ++i) {
      const int c = groups_[i].component;
      const Eigen::Map<const Eigen::VectorXd> part(all + starts[i] + column * rows(i), rows(i));
      const Eigen::Index modes = rows(i) - further;
      result.modes.col(column).segment(collisions_[c].first, modes) += part.head(modes);
      result.moments.col(column).segment(c * further, further) += part.tail(further);
    }
  });
  return result;
}

}  // namespace rarefy
