#pragma once

#include <Eigen/Core>
#include <memory>
#include <vector>

#include "physics/collision/model.hpp"
#include "physics/mixture/moment_matrix.hpp"
#include "physics/phase/phase_space.hpp"
#include "setup/plan/plan.hpp"
#include "solvers/sweep/sweeper.hpp"

namespace rarefy {

/// The sizes of a unit Maxwellian's moments, roughly: the higher ones are larger numbers.
inline constexpr MomentVector usual_moments{1, 1, 1, 1, 3, 3, 3, 2, 2, 2, 6, 6, 6, 25};

/// A collision model whose gain term depends on 14 moments of each component alone, so that
/// iterating with it needs no transform and has a small state:
///   Q = -nu(v) g + P (nu - lambda) P g,   g = f - M,
/// where P projects on M x the basis. The rates lambda conserve what collisions do, and give the
/// case's own transport coefficients. For the BGK and Shakhov operators it is exact.
class MomentModel {
 public:
  struct Settings {
    Vector acceleration{};
    /// The thermal speed of gas that may mix with much colder gas; 0 if there is none.
    double hottest = 0;
    /// Thin gas is given BGK collisions besides, to bring its rate up to this.
    double least_rate = 0;
  };

  /// The model of one component about a point's moments.
  struct Part {
    const Equilibrium* maxwellian = nullptr;  ///< M, or a multiple of it
    ProductMoments factors{};                 ///< of that
    Frequency frequency;
    bool sound = true;  ///< the grid tells the moments apart
    /// From moments to the coefficients of that x the basis, after Local::linearise().
    MomentMatrix dual;
    /// Q + nu f = that x the polynomial with base + excess. The base also holds the body force's
    /// action on M.
    MomentVector base{}, excess{};
  };

  /// From a change of all components' active moments, end to end, to that of -Q's; and to that of
  /// (Q + nu f)'s.
  struct Slopes {
    Eigen::MatrixXd relaxation, scattering;
  };

  /// The model about one point after another, for one thread.
  class Local {
   public:
    explicit Local(int components) : parts_(components) {}
    Local(const Local&) = delete;
    Local& operator=(const Local&) = delete;
    virtual ~Local() = default;

    /// False, with no collisions, if a grid holds no Maxwellian with these moments.
    [[nodiscard]] virtual bool describe(Moments m) = 0;
    const Part& operator[](int component) const { return parts_[component]; }
    /// About the point last described, whose parts must be sound.
    [[nodiscard]] virtual Slopes linearise() = 0;
    /// Takes from a rate what it holds of all that collisions conserve.
    virtual void conserve(double* q) const = 0;

   protected:
    std::vector<Part> parts_;
  };

  /// The phase space must outlive it.
  MomentModel(const PhaseSpace& phase, const Settings& settings)
      : phase_(phase), settings_(settings) {}
  MomentModel(const MomentModel&) = delete;
  MomentModel& operator=(const MomentModel&) = delete;
  virtual ~MomentModel() = default;

  [[nodiscard]] const PhaseSpace& phase() const { return phase_; }
  [[nodiscard]] virtual std::unique_ptr<Local> make_local() const = 0;
  /// Turns the case's own Q at a point with these moments into Q - Q_model.
  virtual void subtract_from(Moments m, const PointRate& rate) const;
  /// From a change of a component's moments to that of the force's action on them.
  [[nodiscard]] MomentMatrix push(int component, const Part& part) const;

 protected:
  const PhaseSpace& phase_;
  Settings settings_;
};

/// That of one monatomic gas, and of any other. The arguments must outlive them.
std::unique_ptr<MomentModel> make_atom_model(const PhaseSpace& phase, const RelaxationRates& rates,
                                             const MomentModel::Settings& settings);
std::unique_ptr<MomentModel> make_mixture_model(const PhaseSpace& phase, Operator model,
                                                const MomentModel::Settings& settings);

/// Whichever of those suits a plan.
std::unique_ptr<MomentModel> make_moment_model(const Plan& plan, const PhaseSpace& phase,
                                               const CollisionModel& collisions);

}  // namespace rarefy
