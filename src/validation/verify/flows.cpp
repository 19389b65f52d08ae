#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <span>

#include "setup/case/read.hpp"
#include "validation/verify/checks.hpp"
#include "validation/verify/plates.hpp"
#include "validation/verify/published.hpp"
#include "validation/verify/rows.hpp"

namespace rarefy::verify {
namespace {

using FlowMaker = PlateFlow (*)(double, Accuracy);

/// The relative difference that a check allows, at each accuracy.
struct Allowance {
  double standard, fine;

  [[nodiscard]] double at(Accuracy accuracy) const {
    return accuracy == Accuracy::fine ? fine : standard;
  }
};

constexpr Allowance table_limit{.standard = 3e-3, .fine = 5e-4};
constexpr Allowance poiseuille_limit{.standard = 5e-3, .fine = 1.5e-3};
constexpr Allowance coefficient_limit{.standard = 1e-2, .fine = 3e-3};
constexpr double bgk_limit = 1e-3, continuum_limit = 3e-3;
/// Absolute: twice the error of reading the published figure.
constexpr double shock_limit = 0.01;

CheckRow solved_row(FlowMaker make, double k, Accuracy accuracy) {
  const PlateFlow flow = make(k, accuracy);
  const Summary summary = solve(flow.problem).summary;
  CheckRow row = row_of(summary);
  row.parameters = {{"k", k}};
  row.value = flow.figure(summary);
  return row;
}

/// At fine accuracy the limit is so tight that the table's rounding is added to it.
std::vector<CheckRow> table_rows(FlowMaker make, std::span<const published::Entry> table,
                                 Accuracy accuracy) {
  std::vector<CheckRow> rows;
  for (const auto& [k, value, rounding] : table) {
    const double limit =
        table_limit.at(accuracy) + (accuracy == Accuracy::fine ? rounding / value : 0);
    rows.push_back(held_to(solved_row(make, k, accuracy), value, limit));
  }
  return rows;
}

/// While the Knudsen layers lie apart, the flux is C k / (1 + 2 s k). Then k / flux is a straight
/// line in k, and two runs give the coefficient s with no need of C.
CheckRow wall_coefficient(FlowMaker make, const char* name, Accuracy accuracy) {
  constexpr double k1 = 0.02, k2 = 0.06;
  const CheckRow first = solved_row(make, k1, accuracy), second = solved_row(make, k2, accuracy);
  const double slope = (k2 / second.value - k1 / first.value) / (k2 - k1);
  return {.quantity = name,
          .value = slope / (2 * (k1 / first.value - slope * k1)),
          .iterations = std::max(first.iterations, second.iterations),
          .cheap_iterations = std::max(first.cheap_iterations, second.cheap_iterations),
          .failure = first.failure.empty() ? second.failure : first.failure};
}

}  // namespace

Check couette_bgk(Accuracy /*accuracy*/) {
  Check check{.title = "Linear BGK Couette flow: the shear stress, p_xy / (2 p0 dv)",
              .source = "Jiang and Luo, J. Comput. Phys. 316 (2016) 416 (second-hand)",
              .accuracy = Accuracy::fine};
  for (const published::Entry& entry : published::couette_bgk) {
    check.rows.push_back(
        held_to(solved_row(bgk_couette_flow, entry.k, Accuracy::fine), entry.value, bgk_limit));
  }
  return check;
}

Check couette(Accuracy accuracy) {
  return {.title = "Linear Couette flow of hard spheres: the shear stress, -p_xy / (p0 U)",
          .source = "Sone, Takata and Ohwada, Eur. J. Mech. B 9 (1990) 273 (second-hand)",
          .accuracy = accuracy,
          .rows = table_rows(couette_flow, published::couette, accuracy)};
}

Check heat(Accuracy accuracy) {
  return {.title = "Linear heat transfer in hard spheres: the heat flux, |q| / (p0 c0 tau)",
          .source = "Sone, Molecular Gas Dynamics (2007) (second-hand)",
          .accuracy = accuracy,
          .rows = table_rows(heat_flow, published::heat, accuracy)};
}

Check poiseuille(Accuracy accuracy) {
  const bool fine = accuracy == Accuracy::fine;
  Check check{
      .title = "Linear Poiseuille flow of hard spheres: the flow rate Q",
      .source = "Ohwada, Sone and Aoki, Phys. Fluids A 1 (1989) 2042 (second-hand)",
      .notes = {"The table is slightly low at small k. There, fine is held to the converged "
                "figures, which are this project's own, from a separate solver."},
      .accuracy = accuracy};
  for (const published::Entry& entry : published::poiseuille) {
    CheckRow row = held_to(solved_row(poiseuille_flow, entry.k, accuracy), entry.value,
                           poiseuille_limit.at(accuracy));
    for (const published::Entry& better : published::poiseuille_converged) {
      if (better.k != entry.k) continue;
      row.converged_value = better.value;
      if (fine) row.difference = row.value / better.value - 1;
    }
    check.rows.push_back(row);
  }
  return check;
}

Check slip(Accuracy accuracy) {
  const double limit = coefficient_limit.at(accuracy);
  return {.title = "Slip and jump coefficients of hard spheres at a diffuse wall",
          .source = "Ohwada, Sone and Aoki (1989); Takata and Hattori (2015) (second-hand)",
          .notes = {"Each comes from two runs, at k = 0.02 and 0.06."},
          .accuracy = accuracy,
          .rows = {
              held_to(wall_coefficient(couette_flow, "slip", accuracy), published::minus_k0, limit),
              held_to(wall_coefficient(heat_flow, "jump", accuracy), published::d1, limit)}};
}

Check couette_continuum(Accuracy accuracy) {
  Check check{
      .title =
          "Couette flow near the continuum, against the slip formula 2 gamma1 k / (1 - 2 k0 k)",
      .source = "Pekeris and Alterman (1957); Ohwada, Sone and Aoki (1989) (second-hand)",
      .accuracy = accuracy};
  for (const double k : {0.001, 0.01}) {
    const double shear = 2 * published::gamma1 * k / (1 + 2 * published::minus_k0 * k);
    check.rows.push_back(held_to(solved_row(couette_flow, k, accuracy), shear, continuum_limit));
  }
  return check;
}

Check shock(Accuracy accuracy) {
  Case problem = parse_case(fmt::format(R"(
units: reduced
gas: {{model: hard-sphere, knudsen: 1}}
shock: {{mach: {}, upstream: {{number_density: 1, temperature: 1}}}}
)",
                                        published::shock_mach));
  problem.accuracy = accuracy;
  const Solved result = solve(problem);

  const ShockProfile profile(problem, result.fields);

  Check check{.title = "A normal shock in hard spheres at Mach 1.59: the normalised profiles",
              .source =
                  "Ohwada, Phys. Fluids A 5 (1993) 217 (third-hand: read off a figure of "
                  "Jaiswal, Alexeenko and Hu, 2019)",
              .notes = {"x is in upstream mean free paths, from where the density is 0.5."},
              .measure = Measure::absolute,
              .accuracy = accuracy};
  const auto add_rows = [&](const char* name, const std::vector<double>& field,
                            double published::ShockPoint::*member) {
    for (const published::ShockPoint& point : published::shock) {
      CheckRow row = row_of(result.summary);
      row.parameters = {{"x", point.x}};
      row.quantity = name;
      row.value = profile.at(field, point.x);
      check.rows.push_back(held_near(row, point.*member, shock_limit));
    }
  };
  add_rows("density", profile.density, &published::ShockPoint::density);
  add_rows("velocity", profile.velocity, &published::ShockPoint::velocity);
  add_rows("temperature", profile.temperature, &published::ShockPoint::temperature);
  return check;
}

}  // namespace rarefy::verify
