#include "solvers/correction/correction.hpp"

#include <Eigen/LU>
#include <algorithm>

#include "base/parallel/workers.hpp"
#include "solvers/sweep/cell_matrix.hpp"
#include "space/element/line_terms.hpp"

namespace rarefy {

Correction::Correction(const Plan& plan, const Partition& partition, const Boundaries& boundaries,
                       const MomentModel& model, const Chambers& chambers,
                       const std::vector<CorrectionLevel>& levels)
    : space_(partition.space()),
      partition_(partition),
      phase_(model.phase()),
      chambers_(chambers),
      equations_(plan, space_, boundaries, model, chambers),
      solver_(levels.empty() ? make_direct_solver(equations_, partition.subdomains())
                             : make_multigrid_solver(equations_, partition.subdomains(), levels)) {}

void Correction::linearise(Moments moments, double inertia, const Pulse& pulse) {
  inertia_ = inertia;
  solver_->linearise(moments, inertia, pulse);
  describe_points(moments);
}

void Correction::lay_out(Moments moments) {
  solver_->lay_out();
  if (!moments.empty()) describe_points(moments);
}

void Correction::describe_points(Moments moments) {
  const Eigen::Index size = equations_.point_size();
  const int points = space_.element.points();
  if (scattering_.extent_int(0) != partition_.points())
    scattering_ = partition_.rows("correction::scattering", size * size);
  shapes_.assign(partition_.subdomains().count(), {});
  Workers<std::unique_ptr<MomentModel::Local>> locals(
      [&](int /*index*/) { return equations_.model().make_local(); });
  locals.for_each("correction::points", partition_.subdomains().count(), [&](int own, auto& local) {
    const bool bounded =
        std::ranges::any_of(space_.mesh.cells()[partition_.subdomains().begin() + own].links,
                            [](const Mesh::Link& link) { return link.face != Mesh::none; });
    for (int row = own * points; row < (own + 1) * points; ++row) {
      Eigen::MatrixXd::Map(&scattering_(row, 0), size, size) =
          equations_.linearise(phase_.at(moments, row), *local).scattering;
      for (int s = 0; s < phase_.species() && bounded; ++s) {
        const MomentModel::Part& part = (*local)[phase_[s].first];
        shapes_[own].push_back({part.maxwellian->state(), part.dual});
      }
    }
  });
  fillings_.clear();
  for (int s = 0; s < phase_.species() && chambers_.any_closed(); ++s)
    fillings_.push_back(solver_->filling(s, moments));
}

void Correction::set_source(int own_cell, Moments before, Moments swept, Moments unmet,
                            Eigen::VectorXd& values) const {
  const Element& element = space_.element;
  const std::vector<int>& active = phase_.basis().active();
  const Eigen::Index size = equations_.point_size(), each = equations_.size();
  const int first = own_cell * element.points(), lines = element.face_points();
  std::fill_n(&values[start(first, 0)], equations_.cell_size(), 0.0);
  for (int row = first; row < first + element.points(); ++row) {
    for (Eigen::Index j = 0; j < size; ++j) {
      const auto moment = [&](Moments m) { return phase_.at(m, row)[j / each][active[j % each]]; };
      add_multiple(moment(swept) - moment(before), &scattering_(row, j * size),
                   static_cast<int>(size), &values[start(row, 0)]);
    }
  }
  for (const Mesh::Link& link :
       space_.mesh.cells()[partition_.subdomains().begin() + own_cell].links) {
    if (link.face == Mesh::none || unmet.empty()) continue;
    for (int b = link.face * lines; b < (link.face + 1) * lines; ++b) {
      const Moments own = phase_.at(unmet, b - partition_.first_boundary());
      for (int depth = 0; depth < element.side(); ++depth) {
        const double share = entering_share(space_, space_.end_of(space_.face_of(b), b), depth);
        double* row = &values[start(space_.point_behind(b, depth) - partition_.first_point(), 0)];
        for (Eigen::Index j = 0; j < size; ++j) row[j] += share * own[j / each][active[j % each]];
      }
    }
  }
  for (Eigen::Index i = 0; i < equations_.cell_size(); ++i)
    values[start(first, 0) + i] /= equations_.units()[i % size];
}

MomentField Correction::solve(Moments before, Moments swept, Moments unmet) {
  Eigen::VectorXd values(start(partition_.points(), 0));
  Kokkos::parallel_for("correction::source", EvenRange(0, partition_.subdomains().count()),
                       [&](int own) { set_source(own, before, swept, unmet, values); });
  solver_->solve(values);
  const Eigen::MatrixXd added = refills(swept, values);

  const std::vector<int>& active = phase_.basis().active();
  MomentField result(swept.size());
  Kokkos::parallel_for("correction::result", EvenRange(0, partition_.points()), [&](int row) {
    const int cell = space_.cell_of(partition_.first_point() + row);
    for (int c = 0; c < phase_.components() && !equations_.settled(cell, inertia_); ++c) {
      for (Eigen::Index i = 0; i < equations_.size(); ++i) {
        double sum = values[start(row, c) + i];
        for (int s = 0; s < std::ssize(fillings_); ++s)
          sum += added(s, chambers_.of_cell[cell]) * fillings_[s][start(row, c) + i];
        result[row * phase_.components() + c][active[i]] = sum * phase_.owner(c).abundance;
      }
    }
  });
  return result;
}

// The leak may be so slow that rounding puts a little of every species into each filling.
Eigen::MatrixXd Correction::refills(Moments swept, const Eigen::VectorXd& values) const {
  if (fillings_.empty()) return {};
  const int count = phase_.species(), chambers = static_cast<int>(chambers_.closed.size());
  std::vector<Eigen::MatrixXd> units(chambers, Eigen::MatrixXd::Identity(count, count));
  Eigen::MatrixXd added = Eigen::MatrixXd::Zero(count, chambers);
  for (int s = 0; s < count; ++s) {
    const int c = phase_[s].first;
    const double abundance = phase_[s].abundance;
    const auto held = chambers_.contents(space_, partition_.subdomains(), [&](int row) {
      return phase_.at(swept, row)[c][0] + abundance * values[start(row, c)];
    });
    for (int filled = 0; filled < count; ++filled) {
      const auto unit = chambers_.contents(space_, partition_.subdomains(), [&](int row) {
        return fillings_[filled][start(row, c)];
      });
      for (int chamber = 0; chamber < chambers; ++chamber) {
        if (!chambers_.keeps(chamber, s)) continue;
        units[chamber](s, filled) = unit[chamber];
        added(s, chamber) = (chambers_.initial[s][chamber] - held[chamber]) / abundance;
      }
    }
  }
  for (int chamber = 0; chamber < chambers; ++chamber)
    added.col(chamber) = units[chamber].partialPivLu().solve(added.col(chamber)).eval();
  return added;
}

void Correction::add_trace(int boundary, Moments correction, double* face) const {
  const Element& element = space_.element;
  const bool mean = equations_.boundaries()[0][boundary].input() == Boundary::Input::interior;
  const std::vector<Shape>& shapes =
      shapes_[space_.face_of(boundary).cell - partition_.subdomains().begin()];
  for (int c = 0; c < phase_.components(); ++c) {
    const MomentBasis& basis = phase_.owner(c).basis;
    Equilibrium equilibrium(basis.grid());
    double* own = face + phase_.offset(c);
    for (int depth = 0; depth < element.side(); ++depth) {
      const int row = space_.point_behind(boundary, depth) - partition_.first_point();
      const Shape& shape = shapes[row % element.points() * phase_.species() + phase_.species_of(c)];
      if (!equilibrium.fit(shape.state)) continue;
      const double share = mean ? element.rule().weights[depth] : element.at_end(depth);
      const MomentColumn coefficients =
          share * shape.dual.lazyProduct(pack(basis, phase_.at(correction, row)[c]));
      add_product(basis.grid(), equilibrium.factors(), basis.frame(),
                  MomentBasis::polynomial(unpack(basis, coefficients)), max_degree, own, own);
    }
  }
}

}  // namespace rarefy
