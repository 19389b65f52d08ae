#include <fmt/format.h>

#include <algorithm>
#include <cstddef>

#include "setup/case/sections.hpp"

namespace rarefy::input {
namespace {

constexpr std::size_t max_profile_points = 10'000;

template <class Value, class ReadValue>
WallProfile<Value> read_profile(const Entry& entry, std::optional<int> normal, const Case& problem,
                                const ReadValue& read_value) {
  entry.allow_keys(keys::profile);
  WallProfile<Value> profile;
  profile.axis = entry["along"].choice<int>(words::axis);
  if (profile.axis >= problem.dimensions() || profile.axis == normal) {
    entry["along"].fail("must be an axis of the domain that runs along this wall");
  }
  for (const Entry& item : entry["at"].items(2, max_profile_points, "[0, 1 mm]")) {
    const double point = item.number(Quantity::length);
    if (!profile.points.empty() && point <= profile.points.back()) {
      item.fail(
          fmt::format("positions must increase, but {} follows {}", point, profile.points.back()));
    }
    profile.points.push_back(point);
  }
  const Range whole = problem.axes[profile.axis].range;
  if (profile.points.back() <= whole.from || profile.points.front() >= whole.to) {
    entry["at"].fail(
        fmt::format("is outside the domain, which runs from {} to {}", whole.from, whole.to));
  }
  const std::size_t count = profile.points.size();
  for (const Entry& item :
       entry["values"].items(count, count, "[a, b], one for each entry of `at`")) {
    profile.values.push_back(read_value(item));
  }
  return profile;
}

Vector tangential(const Entry& entry, const Vector& velocity, std::optional<int> normal) {
  if (normal && velocity[*normal] != 0) {
    entry.fail(
        fmt::format("a wall moves only in its own plane, so the normal ({}) component must be 0; "
                    "solve a piston in its own frame, with the gas flowing toward it, or a small "
                    "motion with solve.frequency",
                    axis_names[*normal]));
  }
  return velocity;
}

/// In a linear response a wall may move any way.
std::optional<int> barred_axis(std::optional<int> normal, const Case& problem) {
  return problem.linear() ? std::nullopt : normal;
}

WallProfile<Vector> read_velocities(const Entry& entry, std::optional<int> normal,
                                    const Case& problem) {
  const auto read = [&](const Entry& item) {
    return tangential(item, read_vector(item, Quantity::speed, problem),
                      barred_axis(normal, problem));
  };
  if (entry.is_map()) return read_profile<Vector>(entry, normal, problem, read);
  return {.values = {read(entry)}};
}

void read_wall_motion(const Entry& entry, std::optional<int> normal, const Case& problem,
                      Wall& wall) {
  const std::string_view key = entry.one_of(word_list("velocity", "mach"));
  if (key.empty()) return;
  if (key == "mach" && (wall.adiabatic || !wall.temperature.points.empty())) {
    entry[key].fail("needs a wall of one temperature; give `velocity`");
  }
  if (key == "velocity" && entry[key].is_map()) {
    wall.velocity = read_velocities(entry[key], normal, problem);
  } else {
    const Composition x = first_composition(entry.root(), problem.gas);
    const Vector velocity =
        read_velocity(entry, problem.gas.sound_speed(wall.temperature.values.front(), x), problem);
    wall.velocity.values = {tangential(entry[key], velocity, barred_axis(normal, problem))};
  }
}

double read_swing(const Entry& entry) {
  if (entry.text().find_first_of("CF") != std::string::npos)
    entry.fail("is a difference of temperatures; give it in K");
  return entry.number(Quantity::temperature);
}

Oscillation read_oscillation(const Entry& entry, std::optional<int> normal, const Case& problem) {
  entry.allow_keys(keys::oscillation);
  Oscillation oscillation;
  const Entry amplitude = entry["amplitude"], heat = entry["temperature"], own = entry["frequency"];
  if (!problem.linear() && (heat || amplitude.is_map())) {
    (heat ? heat : amplitude)
        .fail(fmt::format("{} only in a linear response; give solve.frequency in place of end_time",
                          heat ? "oscillates" : "varies along the wall"));
  }
  if (amplitude.is_scalar() && normal) {
    oscillation.amplitude.values[0][*normal == 0 ? 1 : 0] = amplitude.number(Quantity::speed);
  } else if (amplitude || !heat) {
    oscillation.amplitude = read_velocities(amplitude, normal, problem);
  }
  if (heat.is_map()) {
    oscillation.temperature = read_profile<double>(heat, normal, problem, read_swing);
  } else if (heat) {
    oscillation.temperature.values = {read_swing(heat)};
  }
  if (!problem.linear()) {
    oscillation.frequency = own.positive(Quantity::frequency);
  } else if (own && own.number(Quantity::frequency) != problem.solve.frequency) {
    own.forbid(entry.root()["solve"]["frequency"], "contradicts solve.frequency; remove it");
  }
  return oscillation;
}

/// A coefficient's value for one species: the entry itself, or its member in a map by species.
Entry for_species(const Entry& entry, const Mixture& gas, int species) {
  if (!entry.is_map()) return entry;
  const std::vector<std::string_view> names = species_names(gas.species());
  if (names.empty()) entry.fail("expected a number; a map needs a gas with species");
  entry.allow_keys(names);
  return entry[names[species]];
}

Accommodation read_accommodation(const Entry& entry, WallModel model, const Mixture& gas,
                                 int species) {
  Accommodation own;
  if (model == WallModel::maxwell) {
    if (const Entry diffuse = for_species(entry["accommodation"], gas, species))
      own.diffuse = diffuse.between(0, 1);
    return own;
  }
  const Entry normal = for_species(entry["normal_accommodation"], gas, species);
  const Entry along = for_species(entry["tangential_accommodation"], gas, species);
  if (normal) own.normal = normal.positive();
  if (own.normal > 1) normal.fail("must be above 0 and at most 1");
  if (along) own.tangential = along.positive();
  if (own.tangential >= 2) along.fail("must be above 0 and below 2");
  return own;
}

void read_exchange(const Entry& entry, const Case& problem, Wall& wall) {
  if (entry["sticking"]) wall.sticking = entry["sticking"].between(0, 1);
  const Entry outgassing = entry["outgassing"];
  if (outgassing && outgassing.number(Quantity::flux) != 0) {
    wall.outgassed = read_composition(entry, problem.gas);
    const bool uniform = wall.temperature.points.empty();
    wall.outgassing =
        read_mass_rate(outgassing, Quantity::flux, wall.outgassed,
                       uniform ? std::optional(wall.temperature.values[0]) : std::nullopt, problem);
  } else if (!outgassing) {
    entry["composition"].forbid(entry["type"],
                                "is that of a wall's `outgassing`; add that, or remove this");
  }
}

void check_adiabatic(const Entry& entry, const Wall& wall) {
  if (wall.sticking > 0 || wall.outgassing > 0) {
    entry[wall.sticking > 0 ? "sticking" : "outgassing"].fail(
        "an adiabatic wall cannot take or give gas; remove this key, or give a temperature");
  }
  if (wall.model != WallModel::maxwell)
    entry["model"].fail(
        "an adiabatic wall must be a Maxwell wall; change this, or give a temperature");
  if (!wall.accommodates()) {
    entry["accommodation"].fail(
        "makes the wall a mirror, which no heat crosses anyway; give it any temperature in place "
        "of `adiabatic`");
  }
}

}  // namespace

void read_scattering(const Entry& entry, const Mixture& gas, Wall& wall) {
  const Entry model = entry["model"];
  if (model) wall.model = model.choice<WallModel>(words::wall_model);
  if (wall.model == WallModel::maxwell) {
    for (const char* key : {"normal_accommodation", "tangential_accommodation"}) {
      entry[key].forbid(model,
                        "needs `model: cercignani-lampis`; a Maxwell wall takes `accommodation`");
    }
  } else {
    entry["accommodation"].forbid(
        model, "a Cercignani-Lampis wall takes normal_accommodation and tangential_accommodation");
  }
  std::vector<Accommodation>& all = wall.accommodations;
  all.clear();
  for (int s = 0; s < gas.size(); ++s) all.push_back(read_accommodation(entry, wall.model, gas, s));
  if (std::ranges::count(all, all.front()) == gas.size()) all.resize(1);
}

Wall read_wall(const Entry& entry, std::optional<int> normal, const Case& problem) {
  Wall wall;
  const auto temperature = [&problem](const Entry& item) {
    return read_temperature(item, problem);
  };
  wall.adiabatic = entry["temperature"].is_word("adiabatic");
  if (wall.adiabatic) {
    wall.temperature.values = {1};  // guessed once the rest of the case is known
  } else if (entry["temperature"].is_map()) {
    wall.temperature = read_profile<double>(entry["temperature"], normal, problem, temperature);
  } else {
    wall.temperature.values = {temperature(entry["temperature"])};
  }
  read_wall_motion(entry, normal, problem, wall);
  read_scattering(entry, problem.gas, wall);
  read_exchange(entry, problem, wall);
  if (wall.adiabatic) check_adiabatic(entry, wall);
  if (const Entry oscillation = entry["oscillation"]) {
    if (problem.solve.steady && !problem.linear()) {
      oscillation.fail(
          "an oscillating wall has no steady state; give solve.frequency or solve.end_time in "
          "place of `steady`");
    }
    wall.oscillation = read_oscillation(oscillation, normal, problem);
  }
  return wall;
}

}  // namespace rarefy::input
