#include "app/control/difference.hpp"

#include <algorithm>
#include <cmath>

#include "base/parallel/for_each.hpp"
#include "base/parallel/sums.hpp"
#include "base/parallel/workers.hpp"
#include "space/mesh/vessels.hpp"
#include "validation/compare/remap.hpp"

namespace rarefy {
namespace {

using Quantity = ErrorEstimate::Quantity;

/// A quantity that hardly varies is held to this share of the strongest of its kind.
constexpr double least_share = 0.1;
/// The nodes offset every wall's pressure alike, by up to 1e-6 even at rest. A fainter flow than
/// this does not make that an error of its own.
constexpr double faintest_pressure = 1e-4;
/// A flow whose signal is this small, for each free path of its thickness, is at rest.
constexpr double rounding_signal = 1e-11;

double length_of(const Vector& vector) { return std::sqrt(dot(vector, vector)); }

double distance(const Vector& a, const Vector& b) {
  return std::hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
}

/// What the gas does to one surface, in all.
struct Totals {
  Vector force{};  ///< less that of the surface's own mean pressure
  double heat = 0, mass = 0;
};

Totals totals_on(const BoundaryFigures& figures, const Condition& condition, bool axisymmetric) {
  const double mass = figures.mean.mass_flux * figures.area;
  if (condition.type != BoundaryType::wall) return {.mass = mass};
  Totals totals{.heat = figures.mean.heat_flux * figures.area,
                .mass = condition.wall.sticking > 0 ? mass : 0};
  for (int a = 0; a < 3; ++a) totals.force[a] = figures.mean.traction[a] * figures.area;
  for (const SurfaceElement& element : figures.elements) {
    for (int a = 0; a < 3; ++a)
      totals.force[a] -= figures.mean.pressure * element.area * element.normal[a];
  }
  // The radial part cancels round the axis. The azimuthal part stands for the torque.
  if (axisymmetric) totals.force[1] = 0;
  return totals;
}

class Judge {
 public:
  Judge(const Plan& plan, const Outcome& rougher, const Outcome& better, Communicator ranks)
      : plan_(plan),
        ranks_(std::move(ranks)),
        rougher_(rougher),
        better_(better),
        spread_(better.spread),
        speed_(plan.gas.thermal_speed(spread_.temperature.to) * plan.scales.least_swiftness),
        pressure_(spread_.pressure.to) {
    for (int a = 0; a < 3; ++a) {
      const Range& range = spread_.velocity[a];
      const double driven = plan.acceleration[a] != 0 ? std::max(range.to, -range.from) : 0;
      velocity_range_ = std::max({velocity_range_, range.length(), driven});
    }
    signal_ = std::max({spread_.density.length() / spread_.density.to, velocity_range_ / speed_,
                        spread_.temperature.length() / spread_.temperature.to,
                        spread_.stress / pressure_, spread_.heat_flux / (pressure_ * speed_),
                        spread_.rotational_temperature.length() / spread_.temperature.to});
    for (const Spread::Species& own : spread_.species) {
      if (own.present) signal_ = std::max(signal_, variation_of(own));
    }
  }

  Difference largest() {
    find_places();
    for (int s = 0; s < std::ssize(spread_.species); ++s) judge_species(s);
    if (at_rest(signal_)) return largest_;
    judge_fields();
    judge_surfaces();
    const auto &first = rougher_.summary.shock_thickness, &second = better_.summary.shock_thickness;
    if (first && second) note(Quantity::shock_thickness, *first - *second, *second);
    return largest_;
  }

 private:
  /// One cell of the rougher run, and the better run's mean over it.
  struct Place {
    const CellState& own;
    CellState other;
    double volume, presence;
  };

  /// This rank's share of them.
  void find_places() {
    const std::vector<Bin> bins = bins_of(rougher_.fields);
    const int threads = worker_count();
    const auto start = [&](int thread) {
      return std::ssize(bins) * (ranks_.rank() * threads + thread) / (ranks_.size() * threads);
    };
    std::vector<std::vector<std::optional<CellState>>> averaged(threads);
    for_each_or_throw("difference::average", threads, [&](int thread) {
      averaged[thread] =
          average_onto(better_.fields, plan_.gas,
                       {bins.begin() + start(thread), bins.begin() + start(thread + 1)});
    });
    for (int thread = 0; thread < threads; ++thread) {
      for (std::ptrdiff_t i = start(thread); i < start(thread + 1); ++i) {
        const CellState& own = rougher_.fields.cells[i];
        const std::optional<CellState>& other = averaged[thread][i - start(thread)];
        if (own.solid || !other) continue;
        places_.push_back({own, *other, volume_of(bins[i]),
                           presence(plan_, other->number_density, spread_.density.to)});
      }
    }
    volume_ = integral([](const Place& /*place*/) { return 1.0; });
  }

  template <class Value>
  [[nodiscard]] double integral(Value value) const {
    return exact_sums(ranks_, "difference::sum", static_cast<int>(places_.size()), 1,
                      [&](int i, auto sum) { sum[0] = places_[i].volume * value(places_[i]); })[0];
  }

  [[nodiscard]] bool at_rest(double signal) const {
    return signal < rounding_signal * (1 + plan_.scales.thickness);
  }

  /// The range of a mole fraction, less what the residues of absent species take from it.
  [[nodiscard]] double variation_of(const Spread::Species& own) const {
    double range = own.fraction.length();
    for (const Spread::Species& other : spread_.species) {
      if (!other.present) range -= other.fraction.length() * own.fraction.to;
    }
    return std::max(range, 0.0);
  }

  /// The mean of a change over the gas, less the last traces of it.
  template <class Change>
  [[nodiscard]] double mean_of(Change change) const {
    return integral([&](const Place& place) {
             return place.presence * change(place.own, place.other);
           }) /
           volume_;
  }

  void note(Quantity quantity, double change, double scale) {
    const double share = std::abs(change) / scale;
    if (!(share <= largest_.size)) largest_ = {share, quantity};
  }

  [[nodiscard]] double scale_of(double range, double unit) const {
    return std::max(range, least_share * signal_ * unit);
  }

  /// A trace that comes and goes is a signal for itself, though not for the rest of the gas.
  void judge_species(int s) {
    const Spread::Species& spread = spread_.species[s];
    if (!spread.present) return;
    const double signal = std::max(signal_, variation_of(spread) / spread.fraction.to);
    if (at_rest(signal)) return;
    const double least = least_share * signal;
    note(Quantity::composition, mean_of([&](const CellState& own, const CellState& other) {
           return std::abs(own.species[s].mole_fraction - other.species[s].mole_fraction);
         }),
         std::max(spread.fraction.length(), least * spread.fraction.to));
    const auto where_present = [&](auto change) {
      return mean_of([&](const CellState& own, const CellState& other) {
        const SpeciesState &first = own.species[s], &second = other.species[s];
        return spread_.abundance(s, std::min(first.mole_fraction, second.mole_fraction)) *
               change(first, second);
      });
    };
    double speeds =
        std::max(velocity_range_, least * plan_.gas[s].thermal_speed(spread_.temperature.to));
    for (const Range& range : spread.velocity) speeds = std::max(speeds, range.length());
    note(Quantity::velocity, where_present([](const auto& own, const auto& other) {
           return distance(own.velocity, other.velocity);
         }),
         speeds);
    note(Quantity::temperature, where_present([](const auto& own, const auto& other) {
           return std::abs(own.temperature - other.temperature);
         }),
         std::max({spread.temperature.length(), spread_.temperature.length(),
                   least * spread_.temperature.to}));
  }

  void judge_fields() {
    const double density = integral([](const Place& place) {
      return std::abs(place.own.number_density - place.other.number_density);
    });
    note(Quantity::density, density / volume_,
         scale_of(spread_.density.length(), spread_.density.to));
    note(Quantity::velocity, mean_of([](const auto& own, const auto& other) {
           return distance(own.velocity, other.velocity);
         }),
         scale_of(velocity_range_, speed_));
    note(Quantity::temperature, mean_of([](const auto& own, const auto& other) {
           return std::abs(own.temperature - other.temperature);
         }),
         scale_of(spread_.temperature.length(), spread_.temperature.to));
    if (plan_.gas.rotates()) {
      note(Quantity::rotational_temperature, mean_of([&](const auto& own, const auto& other) {
             return spread_.rotors_in(other, plan_.gas) *
                    std::abs(own.rotational_temperature - other.rotational_temperature);
           }),
           scale_of(spread_.rotational_temperature.length(), spread_.temperature.to));
    }
    if (rougher_.fields.dimensions() > 0) return;
    const CellState &own = rougher_.fields.cells[0], &other = better_.fields.cells[0];
    for (std::size_t i = 0; i < own.stress.size(); ++i)
      note(Quantity::stress, own.stress[i] - other.stress[i], scale_of(spread_.stress, pressure_));
    note(Quantity::heat_flux, distance(own.heat_flux, other.heat_flux),
         scale_of(spread_.heat_flux, pressure_ * speed_));
  }

  /// The surfaces in the order of a summary, each with the axis across it; a solid or a named group
  /// has none.
  template <class Action>
  void for_each_surface(Action action) const {
    std::size_t index = 0;
    const auto visit = [&](const Surface& surface, int normal) {
      const BoundaryType type = surface.condition.type;
      const BoundaryFigures& figures = better_.summary.boundaries[index];
      if (figures.area > 0 && type != BoundaryType::specular && type != BoundaryType::periodic)
        action(rougher_.summary.boundaries[index], figures, surface.condition, normal);
      ++index;
    };
    for (int side = 0; side <= named_side; ++side) {
      for (const Surface& patch : plan_.geometry.sides[side])
        visit(patch, side < named_side ? side / 2 : -1);
    }
    for (const Surface& solid : plan_.geometry.solids) visit(solid, -1);
  }

  void judge_surfaces() {
    const bool revolved = plan_.geometry.axisymmetric;
    double force = 0, heat = 0, mass = 0, area = 0;  // the largest
    for_each_surface([&](const BoundaryFigures& /*own*/, const BoundaryFigures& figures,
                         const Condition& condition, int normal) {
      const bool wall = condition.type == BoundaryType::wall;
      const Totals totals = totals_on(figures, condition, revolved);
      force = std::max(force, length_of(totals.force));
      heat = std::max(heat, std::abs(totals.heat));
      mass = std::max(mass, std::abs(totals.mass));
      area = std::max(area, figures.area);
      if (plan_.solve.steady) return;
      const auto usual = [&](const std::string& column) {
        return figures.area * mean_size(better_.history, figures.name + column);
      };
      mass = std::max(mass, usual(".mass_flux"));
      if (wall) heat = std::max(heat, usual(".heat_flux"));
      for (int a = 0; a < 3; ++a) {
        if (wall && a != normal && normal >= 0)
          force = std::max(force, usual(std::string(".traction_") + axis_names[a]));
      }
    });
    // A flux is about Kn times the signal that drives it.
    const double driven = signal_ * pressure_ * area / (1 + plan_.scales.thickness);
    const double least = least_share * std::max({force, heat / speed_, least_share * driven});
    force = std::max(force, least);
    heat = std::max(heat, least * speed_);
    mass = std::max(mass, least_share * least_share * driven / speed_);
    // How the flow of one vessel is shared among its faces depends only on where they are drawn.
    std::vector<std::pair<const Condition*, double>> vessels;
    for_each_surface([&](const BoundaryFigures& own, const BoundaryFigures& other,
                         const Condition& condition, int) {
      const Totals first = totals_on(own, condition, revolved),
                   second = totals_on(other, condition, revolved);
      note(Quantity::wall_force, distance(first.force, second.force), force);
      note(Quantity::wall_heat, first.heat - second.heat, heat);
      const auto own_vessel = [&](const auto& known) { return same_gas(*known.first, condition); };
      if (!condition.vessel) {
        note(Quantity::mass_flow, first.mass - second.mass, mass);
      } else if (const auto known = std::ranges::find_if(vessels, own_vessel);
                 known != vessels.end()) {
        known->second += first.mass - second.mass;
      } else {
        vessels.emplace_back(&condition, first.mass - second.mass);
      }
      if (condition.type == BoundaryType::wall)
        note(Quantity::wall_pressure, own.mean.pressure - other.mean.pressure,
             std::max(signal_, faintest_pressure) * pressure_);
    });
    for (const auto& [vessel, change] : vessels) note(Quantity::mass_flow, change, mass);
  }

  const Plan& plan_;
  Communicator ranks_;
  const Outcome &rougher_, &better_;
  const Spread& spread_;
  double speed_, pressure_;  ///< the highest
  double velocity_range_ = 0;
  double signal_ = 0;  ///< the largest disturbance of any field, without dimension
  std::vector<Place> places_;
  double volume_ = 0;
  Difference largest_;
};

}  // namespace

Difference difference(const Plan& plan, const Outcome& rougher, const Outcome& better,
                      const Communicator& ranks) {
  return Judge(plan, rougher, better, ranks).largest();
}

}  // namespace rarefy
