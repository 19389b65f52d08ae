#include "app/cli/figures_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace rarefy::cli {
namespace {

constexpr double litres_in_cubic_metre = 1000, pascals_in_millibar = 100;

std::string five_digits(double value) { return fmt::format("{:.5g}", value + 0.0); }

/// `per` ends the unit of a total.
std::string boundary_table(const Summary& summary, bool totals, const std::string& per,
                           bool reduced_units) {
  if (summary.boundaries.empty()) return "";
  struct Entry {
    std::string name;
    SurfaceLoad load;
    double area;
  };
  std::vector<Entry> entries;
  for (const auto& boundary : summary.boundaries) {
    if (boundary.area == 0 && summary.axisymmetric) continue;  // the axis
    const double area = totals ? boundary.area : 1;
    entries.push_back({boundary.name, boundary.mean, area});
    if (boundary.species.size() < 2) continue;
    for (const auto& [name, load] : boundary.species) entries.push_back({"  " + name, load, area});
  }
  std::size_t width = 8;
  for (const Entry& entry : entries) width = std::max(width, entry.name.size());
  const auto row = [width](const auto&... cells) {
    return fmt::format("{1:<{0}} {2:>12} {3:>12} {4:>12} {5:>12} {6:>12}\n", width, cells...);
  };

  std::string text =
      totals ? row("boundary", "force_x", "force_y", "force_z", "heat_flow", "mass_flow")
             : row("boundary", "traction_x", "traction_y", "traction_z", "heat_flux", "mass_flux");
  if (!reduced_units) {
    text += totals ? row("", "N" + per, "N" + per, "N" + per, "W" + per, "kg/s" + per)
                   : row("", "Pa", "Pa", "Pa", "W/m^2", "kg/m^2/s");
  }
  for (const auto& [name, load, area] : entries) {
    const auto [x, y, z] = summary.force(load, area);
    text += row(name, five_digits(x), five_digits(y), five_digits(z),
                five_digits(area * load.heat_flux), five_digits(area * load.mass_flux));
  }
  return text;
}

/// A torque that symmetry cancels is left out: it is a tiny share of the pressure's own moment.
bool turns(const BoundaryFigures& body) {
  if (!body.torque) return false;
  double lever = 0;
  for (const SurfaceElement& element : body.elements) {
    for (int a = 0; a < 3; ++a)
      lever = std::max(lever,
                       element.size[a] + std::abs(element.centre[a] - body.elements[0].centre[a]));
  }
  return std::sqrt(dot(*body.torque, *body.torque)) > 1e-9 * body.mean.pressure * body.area * lever;
}

/// The parts of each load, and each body's coefficients.
std::string response_text(const Summary& summary, int dimensions, bool reduced_units) {
  const Response& response = *summary.response;
  const std::string per = dimensions == 1                            ? " per m^2"
                          : dimensions == 2 && !summary.axisymmetric ? " per m of depth"
                                                                     : "";
  std::string text;
  for (int part = 0; part < (response.frequency > 0 ? 2 : 1); ++part) {
    text += part == 0 ? "In phase with the drive:\n" : "In quadrature:\n";
    text +=
        boundary_table({.boundaries = response.parts[part], .axisymmetric = summary.axisymmetric},
                       dimensions > 1, per.ends_with("depth") ? "/m" : "", reduced_units);
  }
  for (std::size_t i = 0; i < summary.boundaries.size(); ++i) {
    if (!response.impedances[i]) continue;
    text += fmt::format(
        "The damping of {} is {}{}, and the gas's spring {}{}.\n", summary.boundaries[i].name,
        five_digits(response.impedances[i]->damping), reduced_units ? "" : " N s/m" + per,
        five_digits(response.impedances[i]->spring), reduced_units ? "" : " N/m" + per);
  }
  return text;
}

/// `flow` is the unit of a mass flow.
std::string duct_text(const DuctFigures& duct, const std::string& flow, bool reduced_units) {
  std::string text =
      fmt::format("At the mean state, delta = {}, G_P = {} and G_T = {}.\nThe mass flow is {}{}",
                  five_digits(duct.rarefaction), five_digits(duct.poiseuille),
                  five_digits(duct.creep), five_digits(duct.mass_flow), flow);
  for (const auto& [name, own] : duct.species)
    text += fmt::format("; of {}, {}", name, five_digits(own));
  text += ".\n";
  if (duct.zero_flow_pressure_difference == 0) return text;
  return text +
         fmt::format("With the outlet closed, its pressure would exceed the inlet's by {}{}.\n",
                     five_digits(duct.zero_flow_pressure_difference), reduced_units ? "" : " Pa");
}

}  // namespace

std::string figures_text(const Summary& summary, int dimensions, bool reduced_units) {
  const bool planar = dimensions == 2 && !summary.axisymmetric;
  const auto unit = [&](const char* name) {
    if (reduced_units) return std::string();
    if (summary.duct) return fmt::format(" {}{}", name, dimensions == 1 ? " per m of width" : "");
    return fmt::format(" {}{}", name,
                       planar            ? " per m of depth"
                       : dimensions == 1 ? " per m^2"
                                         : "");
  };
  std::string text;
  if (summary.duct) {
    text = duct_text(*summary.duct, unit("kg/s"), reduced_units);
  } else if (!summary.response || summary.response->fitted) {
    text = boundary_table(summary, dimensions > 1, planar ? "/m" : "", reduced_units);
  }
  if (summary.response) text += response_text(summary, dimensions, reduced_units);
  for (const BoundaryFigures& body : summary.boundaries) {
    if (body.drag_coefficient) {
      text += fmt::format("The drag coefficient of {} is {}.\n", body.name,
                          five_digits(*body.drag_coefficient));
    }
    if (!turns(body)) continue;
    const auto [x, y, z] = *body.torque;
    text += fmt::format("The torque on {} is {}{}.\n", body.name,
                        summary.axisymmetric ? five_digits(x)
                                             : fmt::format("[{}, {}, {}]", five_digits(x),
                                                           five_digits(y), five_digits(z)),
                        unit("N m"));
  }
  const double litres = reduced_units ? 1 : litres_in_cubic_metre;
  if (summary.throughput) {
    text += fmt::format(
        "The throughput is {}{}.\n",
        five_digits(*summary.throughput * litres / (reduced_units ? 1 : pascals_in_millibar)),
        unit("mbar L/s"));
  }
  if (summary.conductance) {
    text += fmt::format("The conductance is {}{}.\n", five_digits(*summary.conductance * litres),
                        unit("L/s"));
  }
  return text;
}

}  // namespace rarefy::cli
