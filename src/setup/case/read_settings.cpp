#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cstddef>

#include "setup/case/difference.hpp"
#include "setup/case/sections.hpp"
#include "setup/case/survey.hpp"

namespace rarefy::input {
namespace {

constexpr double max_time_steps = 1e10;

double read_tolerance(const Entry& entry) {
  const double tolerance = entry.positive();
  if (tolerance >= 1) entry.fail("is relative, and must be below 1");
  return tolerance;
}

/// Whether the run is steady or periodic, or else when it ends. Returns the key that decided.
Entry read_goal(const Entry& entry, SolveSettings& solve) {
  const Entry steady = entry["steady"], end_time = entry["end_time"],
              frequency = entry["frequency"];
  const char* implied = entry.root()["shock"] ? "shock" : entry.root()["duct"] ? "duct" : nullptr;
  if (implied != nullptr && (end_time || frequency || (steady && !steady.boolean()))) {
    (end_time    ? end_time
     : frequency ? frequency
                 : steady)
        .fail(fmt::format("a `{}` is steady; remove this key", implied));
  }
  if (frequency && !end_time.outranks(frequency)) {
    end_time.forbid(frequency, "contradicts `frequency`, which finds the periodic state; keep one");
    solve.frequency = frequency.number(Quantity::frequency);
    if (*solve.frequency != 0) solve.frequency = frequency.positive(Quantity::frequency);
    if (!entry.root()["domain"]) frequency.fail("needs a `domain`, with a wall that oscillates");
    solve.steady = true;
    return frequency;
  }
  solve.steady = implied != nullptr || (steady && steady.boolean() && !end_time.outranks(steady));
  if (solve.steady) {
    end_time.forbid(steady, "contradicts `steady: true`; give only one of the two");
    return steady;
  }
  if (!end_time) entry.fail("give `end_time`, or `steady: true`, or a `frequency`");
  solve.end_time = end_time.positive(Quantity::time);
  return end_time;
}

int read_directions(const Entry& entry, int dimensions) {
  if (!parse_quantity(entry.text(), Quantity::number).error.empty()) {
    entry.fail("must be `adaptive` or a whole number M");
  }
  if (dimensions == 2) return entry.integer(2, 32);
  if (entry.number() == 2) {
    entry.fail(
        "M = 2 cannot be used in 3D velocity: its three directions are the axes, which keep "
        "each axis's energy, so the gas never becomes isotropic; choose 4, 6, 8, ... 32");
  }
  const int directions = entry.integer(4, 32);
  if (directions % 2 != 0)
    entry.fail("must be even in 3D velocity, so that the directions have the mirror symmetries");
  return directions;
}

void read_collision(const Entry& entry, Case& problem) {
  entry.allow_keys(keys::collision);
  CollisionSettings& collision = problem.collision;
  if (entry["operator"])
    collision.model = entry["operator"].choice<Operator>(words::collision_operator);
  if (collision.model == Operator::es_bgk && !problem.gas.simple()) {
    entry["operator"].fail(
        fmt::format("es-bgk cannot take {}; choose boltzmann, shakhov or bgk",
                    problem.gas.size() > 1 ? "a mixture" : "a gas that rotates"));
  }
  if (const Entry directions = entry["directions"];
      directions.is_pinned() && !directions.is_word("adaptive")) {
    collision.directions = read_directions(directions, problem.gas.dimensions());
  }
  if (entry["tolerance"].is_pinned()) collision.tolerance = read_tolerance(entry["tolerance"]);
  if (entry["terms"].is_pinned()) collision.terms = entry["terms"].integer(1, 12);
  if (entry["precision"].is_pinned())
    collision.precision = entry["precision"].choice<Precision>(words::precision);
  if (entry["transform"]) collision.fftw = entry["transform"].choice<bool>(words::transform);
  if (entry["points"].is_pinned())
    collision.adaptive_points = entry["points"].choice<bool>(words::points);
  if (const Entry degree = entry["degree"]; degree.is_pinned()) {
    if (problem.linear()) collision.degree = degree.integer(3, most_linear_degree);
    if (!problem.linear())
      degree.forbid(entry.root()["solve"]["end_time"],
                    "is for solve.frequency or a `duct`; remove it");
  }
}

/// One value for all axes, or one for each. 2D velocity ignores a third.
template <class Value, class ReadValue>
std::optional<std::array<Value, 3>> read_per_axis(const Entry& entry, int dimensions,
                                                  const ReadValue& read_value) {
  if (!entry.is_pinned()) return std::nullopt;
  std::array<Value, 3> values{};
  if (!entry.is_list()) {
    values.fill(read_value(entry));
    return values;
  }
  const std::vector<Entry> items =
      entry.items(dimensions, 3, "[32, 20, 20], or one number for all axes");
  for (int axis = 0; axis < dimensions; ++axis) values[axis] = read_value(items[axis]);
  if (dimensions == 2)
    values[2] = items.size() == 3 ? static_cast<Value>(items[2].between(0, 1e9)) : values[1];
  return values;
}

void read_boxes(const Entry& entry, int dimensions, VelocitySettings& grid) {
  if (entry["boxes"].is_pinned()) grid.local_boxes = entry["boxes"].choice<bool>(words::boxes);
  grid.stretch = read_per_axis<double>(entry["stretch"], dimensions,
                                       [](const Entry& item) { return item.between(0, 100); });
  grid.focus = read_per_axis<double>(
      entry["focus"], dimensions, [](const Entry& item) { return item.number(Quantity::speed); });
  if (entry["box_reach"].is_pinned()) grid.box_reach = entry["box_reach"].between(4, 20);
  if (entry["box_spacing"].is_pinned()) grid.box_spacing = entry["box_spacing"].between(0.1, 1.5);
  for (const char* key : {"stretch", "focus", "box_reach", "box_spacing"}) {
    if (!entry[key].is_pinned()) continue;
    if (grid.local_boxes == false) entry[key].fail("needs `boxes: local`; remove it, or set that");
    grid.local_boxes = true;
  }
}

void read_velocity_grid(const Entry& entry, Case& problem) {
  VelocitySettings& grid = problem.velocity_grid;
  const int dimensions = problem.gas.dimensions();
  if (entry["symmetry"]) grid.symmetry = entry["symmetry"].choice<bool>(words::symmetry);
  grid.modes = read_per_axis<int>(entry["modes"], dimensions, [](const Entry& item) {
    const int modes = item.integer(4, 512);
    if (modes % 2 != 0) item.fail("must be even");
    return modes;
  });
  grid.half_width = read_per_axis<double>(entry["half_width"], dimensions, [](const Entry& item) {
    return item.positive(Quantity::speed);
  });
  grid.centre = read_per_axis<double>(
      entry["centre"], dimensions, [](const Entry& item) { return item.number(Quantity::speed); });
  grid.nodes = read_per_axis<int>(entry["nodes"], dimensions,
                                  [](const Entry& item) { return item.integer(0, 256); });
  if (entry["crowded"].is_pinned()) grid.crowded = entry["crowded"].boolean();
  read_boxes(entry, dimensions, grid);
  if (const Entry angles = entry["angles"]; angles.is_pinned()) {
    if (!problem.axisymmetric) angles.fail("is for `domain.geometry: axisymmetric`; remove it");
    grid.angles = angles.integer(2, 64);
  }
  if (problem.axisymmetric && grid.local_boxes == false) {
    entry["boxes"].fail("an axisymmetric flow always has local boxes; remove this key");
  }
}

void read_accuracy(const Entry& root, Case& problem) {
  if (root["accuracy"]) problem.accuracy = root["accuracy"].choice<Accuracy>(words::accuracy);
  if (!root["planned_for"]) return;
  const auto planned_for = root["planned_for"].choice<Accuracy>(words::accuracy);
  problem.planned_for = planned_for;
  const std::vector<std::string> pinned = pinned_keys(problem);
  if (planned_for == problem.accuracy || pinned.empty()) return;
  root["accuracy"].warn(fmt::format(
      "`{}` has little effect, since these keys are pinned at their values for `{}`: {}; remove "
      "them and planned_for, or run the original case",
      words::accuracy[static_cast<std::size_t>(problem.accuracy)],
      words::accuracy[static_cast<std::size_t>(planned_for)], fmt::join(pinned, ", ")));
}

}  // namespace

void read_solve(const Entry& root, Case& problem) {
  const Entry entry = root["solve"];
  entry.allow_keys(keys::solve);
  SolveSettings& solve = problem.solve;
  const bool is_shock = static_cast<bool>(root["shock"]);
  const Entry goal = read_goal(entry, solve);
  const bool can_sweep = solve.steady && (is_shock || root["duct"] || root["domain"]);
  const Entry method = entry["method"];
  solve.method = can_sweep ? Method::sweep : Method::strang;
  if (method.is_pinned()) solve.method = method.choice<Method>(words::method);
  if (solve.method == Method::sweep && !can_sweep) {
    method.forbid(goal, "`sweep` needs `steady: true` and a domain; choose strang");
    solve.method = Method::strang;
  }
  if (solve.method == Method::implicit && (solve.steady || is_shock || !root["domain"])) {
    method.forbid(goal, "`implicit` needs an `end_time` and a domain; remove it, or choose strang");
    solve.method = can_sweep ? Method::sweep : Method::strang;
  }
  if (problem.linear() && solve.method != Method::sweep) {
    method.forbid(goal, "a linear problem is solved by sweeps; remove this key");
    solve.method = Method::sweep;
  }
  solve.method_named = method.is_pinned();
  solve.method_open = !solve.steady && !method.is_pinned();

  if (const Entry step = entry["time_step"]; step.is_pinned()) {
    const double time_step = step.positive(Quantity::time);
    if (solve.method != Method::sweep) {
      solve.time_step = time_step;
    } else if (!goal.outranks(step)) {
      step.forbid(method, "the steady sweep has no time step; remove it, or add `method: strang`");
    }
    if (solve.end_time.value_or(0) > max_time_steps * time_step) {
      step.fail(fmt::format("makes over {:g} steps to end_time; lengthen it", max_time_steps));
    }
  }
  if (entry["splitting"].is_pinned())
    solve.splitting = entry["splitting"].choice<Splitting>(words::splitting);
  if (solve.splitting && solve.method != Method::strang) {
    entry["splitting"].fail("is for `method: strang`; remove it");
  }
  if (const Entry control = entry["step_control"]; control.is_pinned()) {
    solve.step_control = control.between(0.01, 10);
    if (solve.splitting == Splitting::exponential || solve.steady ||
        solve.method != Method::strang || !root["domain"]) {
      control.fail(
          "needs `method: strang`, `splitting: trapezoidal`, a domain and an end_time; remove it");
    }
  }
  if (entry["tolerance"].is_pinned()) solve.tolerance = read_tolerance(entry["tolerance"]);
  if (entry["max_iterations"].is_pinned()) {
    solve.max_iterations = entry["max_iterations"].integer(1, 2'000'000'000);
  }
  if (entry["order"].is_pinned()) solve.order = entry["order"].integer(1, 3);
}

void keep_to_sweeps(const Entry& solve, Case& problem) {
  const std::string_view feature = sweeps_only(problem);
  if (feature.empty() || problem.solve.method != Method::strang) return;
  for (const char* key : {"method", "splitting", "step_control"}) {
    if (!solve[key].is_pinned()) continue;
    solve[key].fail(fmt::format("the Strang solver cannot take {}; remove this key", feature));
  }
  problem.solve.method = Method::implicit;
  problem.solve.method_open = false;
}

void read_settings(const Entry& root, Case& problem) {
  read_collision(root["collision"], problem);
  read_velocity_grid(root["velocity_grid"], problem);
  read_output(root["output"], problem);
  read_accuracy(root, problem);
}

}  // namespace rarefy::input
