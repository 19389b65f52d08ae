#include "solvers/response/response_solver.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/result/superpose.hpp"
#include "solvers/diagnostics/face_points.hpp"
#include "solvers/diagnostics/periodic.hpp"
#include "solvers/diagnostics/probes.hpp"
#include "solvers/diagnostics/totals.hpp"
#include "solvers/response/response_problem.hpp"

namespace rarefy {
namespace {

/// What the linear equation leaves out is about this share of the answer, at this disturbance.
constexpr double largest_disturbance = 0.2;

class ResponseSolver final : public Solver {
 public:
  ResponseSolver(Plan plan, const Communicator& ranks)
      : plan_(std::move(plan)), problem_(plan_, ranks), results_(problem_.results()) {}

  void set_pulse(const Pulse& pulse) override { pulse_ = pulse; }
  void advance() override {
    problem_.iterate(pulse_);
    history_ = error_history(problem_.errors());
  }
  [[nodiscard]] bool finished() const override { return problem_.finished(); }
  [[nodiscard]] bool at_output_time() const override { return false; }
  [[nodiscard]] bool broken() const override { return !std::isfinite(problem_.error()); }
  [[nodiscard]] SolverProgress progress() const override {
    const double digits = std::log(problem_.error()) / std::log(plan_.solve.tolerance);
    return {.steps = std::ssize(problem_.errors()),
            .fraction = std::clamp(digits, 0.0, 1.0),
            .error_estimate = problem_.error(),
            .sweeps = problem_.sweeps()};
  }

  Fields fields() override {
    Fields fields = results_.fields_at_rest();
    for (const int part : {0, 1})
      fields.parts[part] = results_.field_changes(problem_.amplitude(part));
    fields.cells = superposed(1, std::move(fields.cells), 1, fields.parts[0]);
    if (plan_.linear->frequency > 0)
      fields.time = frame_phase(period_frames - 1) / plan_.linear->omega();
    return fields;
  }

  Summary summary() override {
    Summary summary = results_.summary_at_rest();
    summary.converged = problem_.converged();
    summary.failure = problem_.failure();
    summary.steps = std::ssize(problem_.errors());
    summary.cheap_iterations = problem_.sweeps();
    summary.error_estimate = problem_.error();
    Response& response = summary.response.emplace(Response{plan_.linear->frequency});
    for (const int part : {0, 1})
      response.parts[part] = results_.load_changes(problem_.amplitude(part));
    add_work(response);
    summary.boundaries = superposed(1, std::move(summary.boundaries), 1, response.parts[0]);
    const PhaseSpace& phase = problem_.gas().phase();
    const Vector momentum =
        phase.fluxes(integral_of(problem_.space(), phase, problem_.amplitude(0).moments)).momentum;
    for (int a = 0; a < 3; ++a)
      summary.mean_velocity[a] = plan_.gas.heaviest().mass * momentum[a] / summary.mass;
    const double peak =
        std::hypot(results_.peak(problem_.amplitude(0)), results_.peak(problem_.amplitude(1)));
    if (summary.converged && peak > largest_disturbance) {
      summary.warnings.push_back(fmt::format(
          "the gas's state swings by about {:.2g} of itself, which is no small oscillation. The "
          "damping and spring coefficients are those of a small one; to see that, lower the walls' "
          "amplitudes",
          peak));
    }
    return summary;
  }

  [[nodiscard]] const History& history() const override { return history_; }

  /// Over the period of the film.
  [[nodiscard]] History probes() const override {
    const Partition whole(problem_.space(), Communicator());
    Probes probes(plan_, problem_.space(), whole, problem_.gas().phase());
    const double omega = plan_.linear->omega();
    for (int frame = omega > 0 ? 0 : period_frames - 1; frame < period_frames; ++frame) {
      Amplitude now(problem_.space(), problem_.gas().phase());
      now.add(std::sin(frame_phase(frame)), problem_.amplitude(0));
      now.add(std::cos(frame_phase(frame)), problem_.amplitude(1));
      probes.record(omega > 0 ? frame_phase(frame) / omega : 0, results_.disturbed(1, now.moments));
    }
    History table = probes.table();
    if (!table.columns.empty()) table.columns[0] = "time";
    return table;
  }
  std::vector<DistributionSample> distributions() override { return {}; }

  void start_from(const Fields& /*fields*/) override {}  // a guess would save only a few sweeps
  void save(ArchiveWriter& archive) override { problem_.save(archive); }
  void load(ArchiveReader& archive) override {
    problem_.load(archive);
    history_ = error_history(problem_.errors());
  }

 private:
  /// The impedance of each wall that moves; and the work that the pressure at rest does on it.
  void add_work(Response& response) const {
    const Discretisation& space = problem_.space();
    const std::vector<Surface>& surfaces = space.mesh.surfaces();
    const GasState& rest = plan_.first_state();
    const double pressure = rest.number_density * plan_.gas.boltzmann() * rest.temperature;
    std::vector<std::array<double, 2>> powers(surfaces.size());
    std::vector<std::size_t> elements(surfaces.size());
    for (const FacePoint& at : face_points(space)) {
      if (at.number >= space.boundary_points()) break;
      const int s = at.face.surface;
      const std::size_t element = elements[s]++;
      const Vector& velocity = problem_.walls().swing(at.number).velocity;
      for (const int part : {0, 1})
        powers[s][part] +=
            at.area * dot(response.parts[part][s].elements[element].load.traction, velocity);
      BoundaryFigures& own = response.parts[0][s];
      const double work = pressure * dot(velocity, at.normal);
      own.elements[element].load.energy_flux += work;
      own.mean.energy_flux += work * at.area / own.area;
      for (std::size_t k = 0; k < own.species.size(); ++k)
        own.species[k].second.energy_flux += rest.composition[k] * work * at.area / own.area;
    }
    for (std::size_t s = 0; s < surfaces.size(); ++s) {
      response.impedances.push_back(
          impedance_of(surfaces[s].condition.wall.oscillation, response.frequency, powers[s]));
    }
  }

  const Plan plan_;
  ResponseProblem problem_;
  const LinearResults results_;
  Pulse pulse_;
  History history_ = error_history({});
};

}  // namespace

std::unique_ptr<Solver> make_response_solver(const Plan& plan, const Communicator& ranks) {
  return std::make_unique<ResponseSolver>(plan, ranks);
}

}  // namespace rarefy
