#include "validation/bench/bench.hpp"

#include <fmt/format.h>

#include <chrono>
#include <cmath>
#include <functional>

#include "base/fft/transform.hpp"
#include "physics/collision/classical.hpp"
#include "physics/collision/operator.hpp"
#include "setup/case/read.hpp"
#include "setup/initial/initial.hpp"
#include "setup/planner/planner.hpp"
#include "solvers/common/boundaries.hpp"
#include "solvers/march/transport.hpp"
#include "space/partition/partition.hpp"

namespace rarefy {
namespace {

using Work = std::function<void()>;

/// A gas in reduced units.
Gas unit_gas(MolecularModel model, double diameter, double omega) {
  return {.model = model,
          .mass = 1,
          .diameter = diameter,
          .reference_temperature = 1,
          .omega = omega,
          .boltzmann = 1};
}

VelocityGrid cubic_grid(int modes, double half_width, bool folded) {
  const AxisShape axis{.modes = modes, .half_width = half_width, .mirrored = folded};
  return VelocityGrid({axis, axis, axis}, folded);
}

/// Two streams that cross.
std::vector<double> crossing_streams(const VelocityGrid& grid) {
  std::vector<double> f(grid.size());
  for (const Macro& stream : {Macro{0.6, {0.9, 0.2, 0}, 0.8}, Macro{0.4, {-0.7, 0.5, 0.6}, 0.7}}) {
    equilibrium_of(grid, stream, "bench").add(1, f.data(), f.data());
  }
  return f;
}

class Bench {
 public:
  explicit Bench(int repeats) : repeats_(repeats) {}

  std::vector<KernelTiming> run() {
    time_spectral("collision-double", false);
    time_spectral("collision-fftw", true);
    time_tuned("collision-tuned", 1,
               "as runs make it: single precision, conservative, Q(M, M) cached");
    time_tuned("collision-creeping", 0, "for weak signals: two transforms a direction");
    time_bkw("bkw", false);
    time_bkw("bkw-symmetric", true);
    time_classical();
    time_transport();
    return timings_;
  }

 private:
  void time(KernelTiming timing, const Work& kernel, const Work& baseline) {
    const auto least = [](double& seconds, const Work& work) {
      work();  // warms the caches, which the other has just used
      const auto start = std::chrono::steady_clock::now();
      work();
      const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
      seconds = seconds == 0 ? taken.count() : std::min(seconds, taken.count());
    };
    for (int repeat = 0; repeat < repeats_; ++repeat) {
      least(timing.seconds, kernel);
      least(timing.baseline_seconds, baseline);
    }
    timings_.push_back(timing);
  }

  void time_against_transforms(KernelTiming timing, const Work& kernel) {
    constexpr int transforms = 60;  // 57 directions, f itself, nu, and one to spare
    timing.baseline = fmt::format("{} bare FFTW transforms of 32^3 complex doubles", transforms);
    time(timing, kernel, [&] {
      for (int i = 0; i < transforms; ++i) bare_.execute();
    });
  }

  /// Q(f, f) as published, into `q`.
  static Work plain_evaluation(SpectralOperator& spectral, int level, const std::vector<double>& f,
                               std::vector<double>& q) {
    q.resize(f.size());
    return [&, level, nu = q]() mutable {
      spectral.load({}, {level}, f.data());
      spectral.evaluate({}, level, q.data(), nu.data(), nullptr);
      for (std::size_t v = 0; v < f.size(); ++v) q[v] -= nu[v] * f[v];
    };
  }

  void time_spectral(const char* name, bool fftw) {
    const auto spectral = make_spectral_operator(grid_, gas_kernel(spheres_, grid_, 1),
                                                 {.levels = {8}, .fftw = fftw});
    std::vector<double> q;
    time_against_transforms({.name = name,
                             .work = fmt::format("Q at N = 32, M = 8 in double precision{}",
                                                 fftw ? ", through FFTW" : "")},
                            plain_evaluation(*spectral, 8, streams_, q));
  }

  void time_tuned(const char* name, double slack, const char* work) {
    CollisionOperator collisions(grid_, spheres_, {.directions = 8});
    const CollisionRecords records = collisions.make_records(1);
    const Distribution f(streams_.data(), 1, streams_.size());
    time_against_transforms({.name = name, .work = std::string("the same ") + work}, [&] {
      collisions.evaluate(f, records, {.slack = slack},
                          [](int /*row*/, const PointRate& /*rate*/) {}, {});
    });
  }

  /// Isotropic Maxwell molecules with B = 1 / (4 pi), whose exact solution has K = 1 - exp(-t / 6).
  void time_bkw(const char* name, bool folded) {
    const Gas maxwell = unit_gas(MolecularModel::vhs, std::sqrt(std::tgamma(1.5) / (2 * pi)), 1);
    const VelocityGrid grid = cubic_grid(32, 8, folded);
    const auto solution = [&](double time) {
      const double k = 1 - std::exp(-time / 6);
      std::vector<double> f(grid.size());
      for (int v = 0; v < grid.size(); ++v) {
        const double v2 = square(grid.velocities(0)[v]) + square(grid.velocities(1)[v]) +
                          square(grid.velocities(2)[v]);
        f[v] = std::exp(-v2 / (2 * k)) / (2 * std::pow(2 * pi * k, 1.5)) *
               (5 - 3 / k + (1 - k) * v2 / (k * k));
      }
      return f;
    };
    // The exact Q is the central difference of the solution in time.
    const std::vector<double> f = solution(6.5), before = solution(6.499), after = solution(6.501);
    const auto spectral =
        make_spectral_operator(grid, gas_kernel(maxwell, grid, 2), {.levels = {6}, .single = true});
    std::vector<double> q;
    time_against_transforms(
        {.name = name,
         .work = fmt::format("Q of the 3D BKW solution at N = 32, M = 6, 2 terms{}",
                             folded ? ", folded" : "")},
        plain_evaluation(*spectral, 6, f, q));
    for (std::size_t v = 0; v < q.size(); ++v) q[v] -= (after[v] - before[v]) / 0.002;
    timings_.back().error = absolute_integral(grid, q.data());
  }

  void time_classical() {
    const VelocityGrid grid = cubic_grid(12, 6, false);
    const SeparableKernel kernel = gas_kernel(spheres_, grid, 1);
    const ClassicalOperator classical(grid, kernel, 8);
    const auto spectral = make_spectral_operator(grid, kernel, {.levels = {8}});
    const std::vector<double> f = crossing_streams(grid);
    std::vector<double> q;
    time({.name = "collision-small",
          .work = "Q at N = 12, M = 8 in double precision",
          .baseline = "the classical N^6 sum"},
         plain_evaluation(*spectral, 8, f, q),
         [&] { classical.evaluate(f.data(), f.data(), q.data()); });
  }

  void time_transport() {
    const Plan plan = make_plan(parse_case(R"(
        {units: reduced, gas: {model: hard-sphere, knudsen: 0.01}, domain: {x: {from: 0, to: 1}},
         initial: [{number_density: 1}, {x: [0.5, 1], number_density: 0.125, temperature: 0.8}],
         boundaries: {x_min: {type: specular}, x_max: {type: specular}}, solve: {end_time: 0.2}})"));
    const PhaseSpace phase = phase_space_of(plan);
    const Discretisation space(plan.geometry, 0);
    const Partition partition(space, {});
    const Distribution f = partition.rows("f", phase.size()),
                       copy = partition.rows("copy", phase.size());
    for (int cell = 0; cell < space.cells(); ++cell) {
      for (const InitialPart& part : initial_parts(plan.initial, space.mesh, cell)) {
        add_initial_part(phase, part, &f(cell, 0));
      }
    }
    const double dt = longest_flight(plan);
    std::vector<Boundary> boundaries = make_boundaries(plan, space, phase)[0];
    Transport transport(space.mesh, partition.subdomains(), phase, 0, boundaries);
    const MomentField crossed(boundaries.size());
    transport.advance(f, 0, plan.solve.end_time, false, crossed);  // disturbs every cell
    time(
        {.name = "transport",
         .work = fmt::format("one sub-step of the shock tube, {:.1f} MB",
                             8e-6 * static_cast<double>(f.size())),
         .baseline = "a copy of the same bytes"},
        [&] { transport.advance(f, 0, dt, false, crossed); },
        [&] { std::copy_n(f.data(), f.size(), copy.data()); });
  }

  int repeats_;
  Gas spheres_ = unit_gas(MolecularModel::hard_sphere, 1, 0.5);
  VelocityGrid grid_ = cubic_grid(32, 8, false);
  std::vector<double> streams_ = crossing_streams(grid_);
  BareTransform bare_{{32, 32, 32}};
  std::vector<KernelTiming> timings_;
};

}  // namespace

std::vector<KernelTiming> run_benchmarks(int repeats) { return Bench(repeats).run(); }

}  // namespace rarefy
