#include "solvers/response/turned_sweeper.hpp"

#include <Eigen/LU>
#include <algorithm>
#include <cmath>
#include <complex>

#include "base/core/denormals.hpp"
#include "base/quadrature/quadrature.hpp"
#include "setup/plan/linear_sizes.hpp"

namespace rarefy {
namespace {

/// A greater turn damps the flights sooner, but magnifies the polynomials of high degree.
constexpr double turn_angle = pi / 20;
/// Where the turned Maxwellian has fallen as far as a real one does at this many thermal speeds.
constexpr double ray_end = 8;
/// The polynomials go this many degrees beyond the operator's, for the shape of nu.
constexpr int spare_degrees = 4;

/// Columns of the polynomials that are orthonormal on some real speeds: at those, and then at
/// others.
Eigen::MatrixXcd half_polynomials(const Eigen::VectorXd& weights, const Eigen::VectorXcd& speeds,
                                  Eigen::Index count) {
  const auto product = [&](const Eigen::VectorXcd& first, const Eigen::VectorXcd& second) {
    return weights.dot(first.cwiseProduct(second).head(weights.size()).real());
  };
  Eigen::MatrixXcd values(speeds.size(), count);
  Eigen::VectorXcd next = Eigen::VectorXcd::Ones(speeds.size());
  for (Eigen::Index k = 0; k < count; ++k) {
    for (Eigen::Index j = k; j-- > 0;) next -= product(next, values.col(j)) * values.col(j);
    values.col(k) = next / std::sqrt(product(next, next));
    next = speeds.cwiseProduct(values.col(k));
  }
  return values;
}

/// Applies a matrix over the speeds to each column.
Eigen::MatrixXcd over_speeds(const Eigen::MatrixXcd& matrix, const Eigen::MatrixXcd& columns) {
  const Eigen::Index across = columns.rows() / matrix.cols();
  const Eigen::MatrixXcd transposed = matrix.transpose();
  Eigen::MatrixXcd result(across * matrix.rows(), columns.cols());
  for (Eigen::Index c = 0; c < columns.cols(); ++c) {
    Eigen::MatrixXcd::Map(&result(0, c), across, matrix.rows()).noalias() =
        Eigen::MatrixXcd::Map(&columns(0, c), across, matrix.cols()) * transposed;
  }
  return result;
}

/// From the real and the imaginary columns.
Eigen::MatrixXcd joined_parts(const Eigen::MatrixXd& parts) {
  Eigen::MatrixXcd result(parts.rows(), parts.cols() / 2);
  result.real() = parts.leftCols(result.cols());
  result.imag() = parts.rightCols(result.cols());
  return result;
}

Eigen::MatrixXd rows_at(const Eigen::MatrixXd& all, const std::vector<Eigen::Index>& rows,
                        Eigen::Index first = 0) {
  Eigen::MatrixXd result(std::ssize(rows), all.cols());
  for (Eigen::Index i = 0; i < result.rows(); ++i) result.row(i) = all.row(rows[i] - first);
  return result;
}

}  // namespace

TurnedSweeper::TurnedSweeper(const Discretisation& space, const Disturbances& gas,
                             const LinearOperator& collisions, const LinearPlan& plan)
    : space_(space),
      gas_(gas),
      collisions_(collisions),
      axis_(space.mesh.axes().front()),
      boxes_(space) {
  for (int c = 0; c < gas.components(); ++c) {
    for (const double sign : {-1.0, 1.0}) halves_.push_back(make_half(c, sign, plan));
  }
}

TurnedSweeper::Half TurnedSweeper::make_half(int component, double sign,
                                             const LinearPlan& plan) const {
  const auto& velocities = gas_.grid(component).velocities(axis_);
  const Eigen::Index first = component * gas_.nodes();
  const auto speed_of = [&](Eigen::Index node) { return sign * velocities[node - first]; };
  Half half{.component = component, .sign = sign};
  for (Eigen::Index node = first; node < first + gas_.nodes(); ++node) {
    if (speed_of(node) > 0) half.nodes.push_back(node);
  }
  std::ranges::stable_sort(half.nodes, {}, speed_of);

  const int real = gas_.grid(component)[axis_].size() / 2, turned = turned_nodes(real);
  const Eigen::Index across = std::ssize(half.nodes) / real;
  const double unit = gas_.thermal_speed(component);
  const std::complex<double> turn = std::polar(1.0, turn_angle);
  const std::complex<double> step = turn / std::sqrt(std::cos(2 * turn_angle));
  const Quadrature rule = half_hermite_rule(turned, ray_end, /*crowded=*/true);
  Eigen::VectorXcd speeds(real + turned), ray_weights(turned);
  Eigen::VectorXd weights = Eigen::VectorXd::Zero(real);
  for (Eigen::Index i = 0; i < std::ssize(half.nodes); ++i) {
    speeds[i / across] = speed_of(half.nodes[i]) / unit;
    weights[i / across] += gas_.weights()[half.nodes[i] - first];
  }
  half.speeds.resize(turned * across);
  for (int j = 0; j < turned; ++j) {
    const std::complex<double> z = speeds[real + j] = step * rule.nodes[j];
    ray_weights[j] = step * rule.weights[j] * std::exp(-z * z / 2.0) / std::sqrt(2 * pi);
    half.speeds.segment(j * across, across).setConstant(sign * unit * std::abs(z));
  }
  const Eigen::MatrixXcd values =
      half_polynomials(weights, speeds, std::min(real, plan.degree + 1 + spare_degrees));
  const Eigen::MatrixXcd at_real = values.topRows(real), on_ray = values.bottomRows(turned);
  half.to_ray = on_ray * Eigen::MatrixXcd(at_real.transpose() * weights.asDiagonal());
  // The two rules differ in the far tail, so this is made the exact inverse of that.
  const Eigen::MatrixXcd weighted = on_ray.transpose() * ray_weights.asDiagonal();
  half.from_ray = at_real * Eigen::MatrixXcd(weighted * on_ray).partialPivLu().solve(weighted);

  const auto continued = [&](const Eigen::MatrixXcd& matrix, const Eigen::MatrixXd& rows) {
    return over_speeds(matrix, rows.cast<std::complex<double>>());
  };
  half.give =
      continued(half.to_ray / turn, rows_at(collisions_[component].give, half.nodes, first));
  half.take =
      continued(half.from_ray.transpose(),
                rows_at(result_rows(gas_, collisions_, component).transpose(), half.nodes, first))
          .transpose();
  half.losses = continued(half.to_ray / turn, rows_at(collisions_.frequencies(), half.nodes));
  for (std::complex<double>& loss : half.losses) {
    // Far out, where no molecules are, the polynomial may stray from nu so far as to amplify.
    loss = std::complex(std::max(loss.real(), 0.0), loss.imag()) +
           std::complex(0.0, plan.omega()) / turn;
  }
  return half;
}

void TurnedSweeper::carry(const Half& half, Eigen::MatrixXcd& values) const {
  std::vector<ComplexLanes> lanes(values.cols()), ends;
  for (Eigen::Index first = 0; first < values.rows(); first += node_lanes) {
    const int count = static_cast<int>(std::min<Eigen::Index>(node_lanes, values.rows() - first));
    LaneFlight flight;
    ComplexLanes losses;
    for (int l = 0; l < node_lanes; ++l) {
      const Eigen::Index node = first + std::min(l, count - 1);
      flight.velocity[axis_][l] = half.speeds[node];
      losses.re[l] = half.losses[node].real();
      losses.im[l] = half.losses[node].imag();
      for (Eigen::Index place = 0; place < values.cols(); ++place) {
        lanes[place].re[l] = values(node, place).real();
        lanes[place].im[l] = values(node, place).imag();
      }
    }
    boxes_.sweep(flight, losses, lanes.data(), ends);
    for (Eigen::Index place = 0; place < values.cols(); ++place) {
      for (int l = 0; l < count; ++l)
        values(first + l, place) = {lanes[place].re[l], lanes[place].im[l]};
    }
  }
}

Eigen::MatrixXcd TurnedSweeper::sweep(const Half& half, const ResponseJob& job) const {
  const FlushedDenormals flushed;
  const int points = space_.points(), edge = space_.boundary_points();
  const Eigen::Index modes = half.give.cols();
  Eigen::MatrixXcd values(half.give.rows(), points + edge);
  values.leftCols(points).noalias() =
      half.give * joined_parts(job.gains.middleRows(collisions_[half.component].first, modes));
  if (job.shapes.cols() > 0) {
    const Eigen::MatrixXcd shapes = rows_at(job.shapes, half.nodes) * std::polar(1.0, -turn_angle);
    values.leftCols(points).noalias() +=
        over_speeds(half.to_ray, shapes) * joined_parts(job.strengths);
  }
  values.rightCols(edge) = over_speeds(half.to_ray, joined_parts(rows_at(job.faces, half.nodes)));
  carry(half, values);

  const Eigen::MatrixXcd leaving = over_speeds(half.from_ray, values.rightCols(edge));
  for (int b = 0; b < edge; ++b) {
    for (Eigen::Index i = 0; i < leaving.rows() && half.sign * space_.normal(b)[axis_] > 0; ++i) {
      job.faces(half.nodes[i], b) = leaving(i, b).real();
      job.faces(half.nodes[i], edge + b) = leaving(i, b).imag();
    }
  }
  return half.take.topRows(job.with_moments ? half.take.rows() : modes) * values.leftCols(points);
}

SweptModes TurnedSweeper::solve(const ResponseJob& job) const {
  std::vector<Eigen::MatrixXcd> parts(halves_.size());
  Kokkos::parallel_for("response::halves", DynamicRange(0, static_cast<int>(halves_.size())),
                       [&](int i) { parts[i] = sweep(halves_[i], job); });
  const Eigen::Index points = space_.points();
  const Eigen::Index further = job.with_moments ? std::ssize(gas_.changed()) : 0;
  SweptModes result{Eigen::MatrixXd(collisions_.modes(), 2 * points),
                    Eigen::MatrixXd(further * gas_.components(), 2 * points)};
  for (std::size_t i = 0; i < parts.size(); i += 2) {
    const int c = halves_[i].component;
    Eigen::MatrixXd sum(parts[i].rows(), 2 * points);
    sum.leftCols(points) = parts[i].real() + parts[i + 1].real();
    sum.rightCols(points) = parts[i].imag() + parts[i + 1].imag();
    result.modes.middleRows(collisions_[c].first, sum.rows() - further) =
        sum.topRows(sum.rows() - further);
    result.moments.middleRows(c * further, further) = sum.bottomRows(further);
  }
  return result;
}

}  // namespace rarefy
