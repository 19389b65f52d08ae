#include "flows/shipped_values.hpp"

#include <algorithm>
#include <functional>

#include "flows/round.hpp"
#include "flows/shipped_linear.hpp"
#include "setup/planner/riemann.hpp"

namespace rarefy::flows {
namespace {

/// The errors that each accuracy aims at.
constexpr double draft_error = 0.02, standard_error = 0.003;
/// k / m of argon, in J / (kg K).
constexpr double gas_constant = 1.380649e-23 / 6.63e-26;

std::vector<double> series(const RunResult& result, const std::string& name) {
  const std::vector<std::string>& columns = result.history.columns;
  const auto column = std::ranges::find(columns, name) - columns.begin();
  std::vector<double> values;
  for (const std::vector<double>& row : result.history.rows) values.push_back(row.at(column));
  return values;
}

/// The rms error of a column of the history, over the range of the exact values.
double history_error(const RunResult& result, const std::string& name,
                     const std::function<double(double)>& exact_at) {
  const std::vector<double> found = series(result, name);
  std::vector<double> exact = series(result, "time");
  std::ranges::transform(exact, exact.begin(), exact_at);
  double sum = 0;
  for (std::size_t i = 0; i < found.size(); ++i) sum += square(found[i] - exact[i]);
  const auto [low, high] = std::ranges::minmax(exact);
  return std::sqrt(sum / static_cast<double>(found.size())) / (high - low);
}

void check_anisotropic(const RunResult& result) {
  const auto exact = [](double t) { return 1 + 0.4 * std::exp(-t); };
  EXPECT_LT(history_error(result, "temperature_x", exact), standard_error);
}

// The mean of |v|^4 is 15 (1 - (1 - K)^2).
void check_bkw(const RunResult& result) {
  const auto exact = [](double t) { return 15 * (1 - square(0.35 * std::exp(-t / 6))); };
  EXPECT_LT(history_error(result, "fourth_moment", exact), standard_error);
}

// Hard spheres scatter isotropically, so dTx/dt = -(n pi d^2 / 4) <|g| (gx^2 - g^2 / 3)> over the
// relative velocities g. At first only the pairs from different streams count, which are half of
// all, and their g is normal about (3, 0, 0) with variance 2.
void check_two_streams(const RunResult& result) {
  constexpr double step = 0.02;
  double mean = 0;
  for (int i = -750; i < 750; ++i) {
    for (int j = 0; j < 750; ++j) {
      const double along = 3 + (i + 0.5) * step, across = (j + 0.5) * step;
      const double g = std::hypot(along, across);
      mean += g * (square(along) - square(g) / 3) * 2 * pi * across * square(step) *
              std::exp(-(square(along - 3) + square(across)) / 4) / std::pow(4 * pi, 1.5);
    }
  }
  const std::vector<double> time = series(result, "time"), hot = series(result, "temperature_x");
  const auto mean_rate = [&](int row) { return std::log(1.5 / (hot[row] - 1.75)) / time[row]; };
  const double first_rate = (time[2] * mean_rate(1) - time[1] * mean_rate(2)) / (time[2] - time[1]);
  EXPECT_NEAR(first_rate / (mean / (8 * std::sqrt(2.0)) / 1.5), 1, standard_error);
  EXPECT_NEAR(result.fields.cells[0].temperature, 1.75, 1e-12);
}

// Ohwada, Sone and Aoki (1989), second-hand: Q = 0.7574 at k = 1.
void check_poiseuille(const RunResult& result) {
  const double expected = 0.7574 * 0.001 * std::sqrt(2 * gas_constant * 273);
  EXPECT_NEAR(result.summary.mean_velocity[1] / expected, 1, standard_error);
}

// The Rankine-Hugoniot jumps, and the steepest chord of Ohwada's (1993) density, which is
// third-hand and good to 1% in x.
void check_normal_shock(const RunResult& result) {
  const double mach2 = square(1.59), compression = 4 * mach2 / (mach2 + 3);
  EXPECT_NEAR(result.fields.cells.back().number_density / compression, 1, standard_error);
  EXPECT_NEAR(result.fields.cells.back().temperature * compression / ((5 * mach2 - 1) / 4), 1,
              standard_error);
  EXPECT_NEAR(result.summary.shock_thickness.value_or(0) * (0.48 - 0.4179) / (0.4417 - 0.0868), 1,
              0.01);
}

// In the linear theory of evaporation the pressure jumps by 1.2 sqrt(pi) p u / c at each surface,
// with c = sqrt(2 R T). That neglects (u / c)^2, which is 2% here.
void check_evaporation(const RunResult& result) {
  const double expected = (180 - 100) / (1.2 * std::sqrt(pi * 2 * gas_constant * 56.5));
  EXPECT_NEAR(load(result, "x_max").mass_flux / expected, 1, 0.02 + standard_error);
  EXPECT_LT(result.fields.cells.front().temperature, result.fields.cells.back().temperature);
}

/// The shear on the oscillating plate, in Pa, by the linearised BGK equation for the mean of v_y
/// among molecules of each v_x. Upwind differences, in units of the gap and of sqrt(R T).
class BgkPlate {
 public:
  /// Times must not fall from call to call.
  double operator()(double seconds) {
    while (time_ + dt / 2 < seconds * speed_ / gap_width) advance();
    double flux = 0;
    for (int j = 0; j < nodes; ++j) flux += weight(j) * node(j) * (left_[j][1] - right_[j][0]);
    return pressure * flux;
  }

 private:
  static constexpr int cells = 200, nodes = 25;
  static constexpr double spacing = 0.2, dt = 1 / (cells * nodes * spacing);
  static constexpr double gap_width = 1e-3, knudsen = 0.2, pressure = 31.70;

  static double node(int j) { return (j + 0.5) * spacing; }
  static double weight(int j) {
    return spacing * std::exp(-square(node(j)) / 2) / std::sqrt(2 * pi);
  }

  void advance() {
    time_ += dt;
    std::vector<double> flow(cells + 2);
    for (int j = 0; j < nodes; ++j) {
      std::vector<double>&right = right_[j], &left = left_[j];
      right[0] = 30 / speed_ * std::sin(2 * pi * 200e3 * time_ * gap_width / speed_);
      const double courant = node(j) * dt * cells, share = weight(j);
      for (int i = cells; i > 0; --i) right[i] += courant * (right[i - 1] - right[i]);
      for (int i = 1; i <= cells; ++i) left[i] += courant * (left[i + 1] - left[i]);
      for (int i = 1; i <= cells; ++i) flow[i] += share * (right[i] + left[i]);
    }
    for (auto* half : {&right_, &left_}) {
      for (std::vector<double>& row : *half) {
        for (int i = 1; i <= cells; ++i) row[i] += rate_ * dt * (flow[i] - row[i]);
      }
    }
  }

  double speed_ = std::sqrt(gas_constant * 273), time_ = 0;
  double rate_ = 16 / (5 * 1.016034 * std::sqrt(2 * pi) * knudsen);  ///< p / viscosity
  /// For each speed, in each direction; the first and last entries are the walls'.
  std::vector<std::vector<double>> right_{nodes, std::vector<double>(cells + 2)}, left_ = right_;
};

// In shear flow the BGK model is within a few percent of hard spheres of the same viscosity.
void check_oscillating_wall(const RunResult& result) {
  BgkPlate plate;
  EXPECT_LT(history_error(result, "x_min.traction_y", std::ref(plate)), draft_error);
}

// Fourier's series for diffusion across a gap that is wider by a slip length at each plate. That
// length is viscosity sqrt(2 R T) / p for any gas to within 2%, which is 0.04% of the gap.
void check_couette_start_up(const RunResult& result) {
  constexpr double speed = 10, pressure = 487.9;
  const Gas& gas = result.planned.gas[0];
  const double viscosity = TransportCoefficients(gas).viscosity(273), theta = gas_constant * 273;
  const double slip = viscosity * std::sqrt(2 * theta) / pressure, width = 1e-3 + 2 * slip;
  const auto sum = [&](double time, auto term) {
    double total = 0;
    for (int m = 1; m < 100; ++m) {
      const double k = m * pi / width;
      total += 2 / width * term(k) * std::exp(-viscosity * theta / pressure * k * k * time);
    }
    return total;
  };
  const std::vector<double> time = series(result, "time"),
                            drag = series(result, "x_min.traction_y");
  for (std::size_t row = 0; row < time.size(); ++row) {
    if (time[row] < 10e-6) continue;
    const double slope = 1 / width + sum(time[row], [&](double k) { return std::cos(k * slip); });
    EXPECT_NEAR(-drag[row] / (viscosity * speed * slope), 1, standard_error) << time[row];
  }
  for (std::size_t i = 0; i < result.fields.cells.size(); ++i) {
    const double x = centre(result.fields, i) + slip;
    if (x < 6 * slip || x > width - 6 * slip) continue;  // the Knudsen layers
    const double exact = 1 - x / width - sum(100e-6, [&](double k) { return std::sin(k * x) / k; });
    EXPECT_NEAR(result.fields.cells[i].velocity[1] / speed, exact, standard_error / 3) << x;
  }
  EXPECT_EQ(result.planned.solve.method, Method::implicit);
  EXPECT_LT(result.summary.steps, 100);
}

// By Euler's equations the incident shock has Mach 1.74 and a pressure ratio of 3.53. It is a tenth
// of the tube thick, so its middle is compared: the time at which a gauge has had half of the rise.
void check_laboratory_tube(const RunResult& result) {
  const Macro ahead{.density = 1, .theta = gas_constant * 300};
  const Macro behind = riemann_states({.density = 20, .theta = ahead.theta}, ahead, 0, 5.0 / 3)[1];
  const double shock_speed = behind.velocity[0] * behind.density / (behind.density - 1);
  Macro image = behind;
  image.velocity[0] = -behind.velocity[0];
  const Macro stopped = riemann_states(behind, image, 0, 5.0 / 3)[0];
  const double reflected = 0.5 * stopped.density * stopped.theta / ahead.theta;

  const std::vector<double> time = series(result, "time"),
                            pressure = series(result, "x_max.pressure");
  EXPECT_GT(std::ranges::min(pressure), 0.995 * 0.5);
  const double highest = std::ranges::max(pressure);
  EXPECT_LT(highest, reflected);  // the wall's cold layer draws gas off
  EXPECT_GT(highest, 0.8 * reflected);
  const auto half =
      std::ranges::find_if(pressure, [&](double p) { return p > (0.5 + highest) / 2; });
  EXPECT_NEAR(time[half - pressure.begin()] * shock_speed / 0.5, 1, 0.05);
}

// SPARTA's loads, whose noise is under 0.3%.
void expect_loads(const RunResult& result, const std::string& body, double drag, double heat) {
  const double area = figures_of(result, body).area;
  EXPECT_NEAR(area * load(result, body).traction[0] / drag, 1, 0.01);
  EXPECT_NEAR(area * load(result, body).heat_flux / heat, 1, 0.02);
}

void check_sphere(const RunResult& result) { expect_loads(result, "sphere", 6.1798e-5, 0.013505); }

void check_cylinder(const RunResult& result) {
  expect_loads(result, "cylinder", 0.071847 / 2, 13.121 / 2);
}

// The slip length is that of check_couette_start_up().
void check_cylindrical_couette(const RunResult& result) {
  const double viscosity = TransportCoefficients(result.planned.gas[0]).viscosity(273);
  const double density = result.summary.mass / (3e-6 * pi), theta = gas_constant * 273;
  const double slip = viscosity * std::sqrt(2 / theta) / density;
  EXPECT_NEAR(torque_on(result, "y_max") * (0.75e6 + 2.25e9 * slip) / (4 * pi * viscosity * 1e4), 1,
              standard_error);
}

// SPARTA's figure, from Zhang, Wen and Wu (second-hand).
void check_tube(const RunResult& result) {
  EXPECT_NEAR(conductance_of(result) / 0.9438e-3 / 0.33, 1, 0.02);
}

// Sharipov's slope near free flight (second-hand), which holds this far to about 1%.
void check_orifice(const RunResult& result) {
  EXPECT_NEAR(
      conductance_of(result) / (pi * 1e-6 * effusion * std::sqrt(gas_constant * 300)) / 1.13, 1,
      draft_error);
}

// The flows below have no exact or published value. Each is held to rarefy's own: at `standard`,
// but for the cubic cavity's, which is at `draft`.

// An endless channel has the flux 2 Q H dp/dx / sqrt(2 R T), where Q = 0.7801 at this k = 0.4
// (Ohwada, Sone and Aoki). In this short one, 4% of the drop goes to the gas's momentum flux.
void check_channel(const RunResult& result) {
  const double flux = load(result, "x_max").mass_flux;
  EXPECT_NEAR(flux / 0.010752, 1, draft_error);
  EXPECT_NEAR(flux / (2 * 0.7801 * (20 - 10) / 4 / std::sqrt(2 * gas_constant * 300)), 1, 0.04);
}

void check_knudsen_pump(const RunResult& result) {
  EXPECT_NEAR(load(result, "x_max").mass_flux / 4.187e-4, 1, draft_error);
}

// Over the free-molecular flow through half of the slit, at Kn 1.
void check_slit(const RunResult& result) {
  const double flow = 2 * load(result, "x_max").mass_flux + load(result, "vacuum_side").mass_flux;
  const double free_flow = 0.5 * 1.6821e21 * 6.63e-26 * std::sqrt(gas_constant * 300 / (2 * pi));
  EXPECT_NEAR(flow / free_flow / 1.140, 1, draft_error);
}

void check_micro_nozzle(const RunResult& result) {
  const BoundaryFigures& exit = figures_of(result, "exit");
  EXPECT_NEAR(exit.area * exit.mean.mass_flux / 2.671e-8, 1, draft_error);
  EXPECT_NEAR(exit.area * exit.mean.traction[0] / 1.111e-5, 1, draft_error);
}

void check_pirani(const RunResult& result) {
  EXPECT_NEAR(figures_of(result, "y_min").area * load(result, "y_min").heat_flux / -0.3340, 1,
              standard_error);
}

void check_cavity_3d(const RunResult& result) {
  EXPECT_NEAR(load(result, "y_max").traction[0] / -1.2135, 1, draft_error);
}

}  // namespace

const std::map<std::string, Expected>& shipped_values() {
  static const std::map<std::string, Expected> values{
      {"anisotropic", {.check = check_anisotropic}},
      {"bkw", {.check = check_bkw}},
      {"cavity-3d", {.check = check_cavity_3d}},
      {"channel", {.check = check_channel, .at_draft = true}},
      {"couette-start-up", {.check = check_couette_start_up}},
      {"cylinder", {.check = check_cylinder, .at_draft = true}},
      {"cylindrical-couette", {.check = check_cylindrical_couette}},
      {"evaporation", {.check = check_evaporation}},
      {"knudsen-pump", {.check = check_knudsen_pump, .at_draft = true}},
      {"laboratory-tube", {.check = check_laboratory_tube}},
      {"long-tube", {.check = check_long_tube}},
      {"micro-nozzle", {.check = check_micro_nozzle}},
      {"normal-shock", {.check = check_normal_shock}},
      {"orifice", {.check = check_orifice, .at_draft = true}},
      {"oscillating-plate", {.check = check_oscillating_plate}},
      {"oscillating-wall", {.check = check_oscillating_wall, .at_draft = true}},
      {"pirani", {.check = check_pirani}},
      {"poiseuille", {.check = check_poiseuille}},
      {"slit", {.check = check_slit, .at_draft = true}},
      {"sound-wave", {.check = check_sound_wave}},
      {"sphere", {.check = check_sphere, .at_draft = true}},
      {"squeeze-film", {.check = check_squeeze_film, .at_draft = true}},
      {"transpiration-pump", {.check = check_transpiration_pump}},
      {"tube", {.check = check_tube, .at_draft = true}},
      {"two-streams", {.check = check_two_streams}},
  };
  return values;
}

}  // namespace rarefy::flows
