#pragma once

#include <Eigen/Core>
#include <memory>
#include <vector>

#include "physics/boundary/boundary.hpp"
#include "solvers/model/chambers.hpp"
#include "solvers/model/moment_model.hpp"

namespace rarefy {

/// The correction's linear equations on one discretisation: the sweep's own, projected on the 14
/// moments. docs/method.md states them. A point's unknowns are its components' active moments, end
/// to end, over their species' abundances. So pivoting cannot bury a trace under rounding.
class MomentEquations {
 public:
  /// What they are linearised about.
  struct Base {
    Moments moments;     ///< at the points from `first` on
    double inertia = 0;  ///< what an implicit stage adds to nu
    /// A closed chamber leaks at this share of the rate of diffusion through the domain, which
    /// makes its equations regular.
    double leak = 0;
    bool single = false;  ///< the fluxes are rounded to single precision, and still conserve
    int first = 0;
  };

  /// One cell's equations, and a thread's room for making them.
  struct Cell {
    /// How they depend on the cell's own unknowns, with what its boundaries return.
    Eigen::MatrixXd own;
    /// Of each species: the thermal speed over nu, where that is least.
    Composition paths{};

    struct Part {
      Macro state;  ///< of the Maxwellian that `dual` is for
      MomentMatrix dual;
      /// From a change of the moments to that of the flux moments that leave by each end of the
      /// point's lines, per area.
      std::array<MomentMatrix, 6> flux;
    };
    std::vector<Part> parts;  ///< by point, and then species
    std::unique_ptr<MomentModel::Local> local;
  };

  /// The arguments must outlive it.
  MomentEquations(const Plan& plan, const Discretisation& space, const Boundaries& boundaries,
                  const MomentModel& model, const Chambers& chambers);

  /// False on a velocity grid too coarse to tell the 14 moments apart.
  static bool possible(const FlowScales& scales, const MomentModel& model);

  [[nodiscard]] const Plan& plan() const { return plan_; }
  [[nodiscard]] const Discretisation& space() const { return space_; }
  [[nodiscard]] const Boundaries& boundaries() const { return boundaries_; }
  [[nodiscard]] const MomentModel& model() const { return model_; }
  [[nodiscard]] const PhaseSpace& phase() const { return phase_; }
  [[nodiscard]] const Chambers& chambers() const { return chambers_; }
  /// The unknowns of a component, of a point and of a cell.
  [[nodiscard]] Eigen::Index size() const { return size_; }
  [[nodiscard]] Eigen::Index point_size() const { return units_.size(); }
  [[nodiscard]] Eigen::Index cell_size() const { return point_size() * space_.element.points(); }
  /// Of a point's unknowns.
  [[nodiscard]] const Eigen::VectorXd& units() const { return units_; }

  /// Describes a point in `local`, and returns its slopes, with the force's.
  [[nodiscard]] MomentModel::Slopes linearise(Moments m, MomentModel::Local& local) const;
  [[nodiscard]] Cell make_cell() const;
  void describe(int index, const Base& base, Cell& cell) const;
  /// The flux that a point of a described cell sends through one of its lines' ends.
  [[nodiscard]] const MomentMatrix& flux(const Cell& cell, int point, int species, int side) const {
    return cell.parts[point % space_.element.points() * phase_.species() + species].flux[side];
  }
  /// The end that meets this one, across a periodic face too; its cell is Mesh::none if there is
  /// none.
  [[nodiscard]] Discretisation::LineEnd across(const Discretisation::LineEnd& end) const;

  /// Whether a cell is in a chamber of mirrors, whose first guess is its steady state.
  [[nodiscard]] bool settled(int cell, double inertia) const {
    return inertia == 0 && !chambers_.anchored[chambers_.of_cell[cell]];
  }

 private:
  [[nodiscard]] Eigen::Block<Eigen::MatrixXd> block(Cell& cell, int row, int column, int first,
                                                    int count = 1) const;
  /// What a point's unknowns do to the equations of its own cell, by flying.
  void add_flight(int point, int species, bool single, Cell& cell) const;
  void add_boundary(int boundary, int species, Cell& cell) const;
  void add_leak(int point, const Base& base, Cell& cell) const;

  const Plan& plan_;
  const Discretisation& space_;
  const Boundaries& boundaries_;
  const MomentModel& model_;
  const PhaseSpace& phase_;
  const Chambers& chambers_;
  Eigen::Index size_;
  Eigen::VectorXd units_;
};

}  // namespace rarefy
