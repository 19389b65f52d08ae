#include <fmt/format.h>

#include <cmath>

#include "app/study/converge.hpp"
#include "io/output/json.hpp"
#include "io/output/text_table.hpp"

namespace rarefy {
namespace {

std::string percent_text(double fraction) {
  if (std::isnan(fraction)) return "unknown";
  return fraction < 0.1 ? fmt::format("{:.2g}%", 100 * fraction)
                        : fmt::format("{:.0f}%", 100 * fraction);
}

TextRows headed(std::vector<std::string> headings, const Convergence& convergence) {
  for (const ErrorSource& source : convergence.sources) headings.push_back(source.name);
  return {headings};
}

std::string figure_table(const Convergence& convergence) {
  TextRows rows = headed({"figure", "value", "+-", "relative"}, convergence);
  for (const Estimate& figure : convergence.figures) {
    const double bar = figure.error_bar();
    if (std::abs(figure.value) <= figure.noise && bar <= figure.noise) continue;
    rows.push_back(
        {figure.name, fmt::format("{:.6g}", figure.value), fmt::format("{:.2g}", bar),
         std::abs(figure.value) > bar ? percent_text(bar / std::abs(figure.value)) : "-"});
    const double measured = bar - figure.margin;
    for (const double change : figure.changes) {
      const double share = error_per_change * std::abs(change) / (measured > 0 ? measured : 1);
      rows.back().push_back(std::isnan(share) ? "unknown" : fmt::format("{:.0f}%", 100 * share));
    }
  }
  return "\nFigures of the case as it stands, and each source's share of the bar:\n" +
         text_table(rows);
}

std::string profile_table(const Convergence& convergence) {
  TextRows rows = headed({"profile", "scale", "+-"}, convergence);
  for (const Estimate& profile : convergence.profiles) {
    if (profile.error_bar() <= profile.noise) continue;
    rows.push_back({profile.name, fmt::format("{:.3g}", profile.value),
                    percent_text(profile.error_bar() / profile.value)});
    for (const double change : profile.changes) {
      rows.back().push_back(percent_text(change / profile.value));
    }
  }
  if (rows.size() == 1) return "";
  return "\nProfiles: the rms error, and each refinement's rms change, over the scale:\n" +
         text_table(rows);
}

Json changes_json(const Estimate& estimate, const Convergence& convergence) {
  Json changes = Json::object();
  for (std::size_t s = 0; s < estimate.changes.size(); ++s) {
    changes.set(convergence.sources[s].name, estimate.changes[s]);
  }
  return changes;
}

}  // namespace

std::string convergence_text(const Convergence& convergence) {
  if (!convergence.failure.empty()) return "";
  TextRows rows{{"source", "refinement", "largest error", "share"}};
  std::string missing;
  for (const ErrorSource& source : convergence.sources) {
    const bool known = source.failure.empty();
    rows.push_back({source.name, source.change, known ? percent_text(source.error) : "unknown",
                    known ? fmt::format("{:.0f}%", 100 * source.share) : "unknown"});
    if (!known)
      missing += fmt::format("\nThe bars leave out {}: {}\n", source.name, source.failure);
  }
  return text_table(rows) + figure_table(convergence) + profile_table(convergence) + missing;
}

std::string convergence_json(const Convergence& convergence) {
  Json sources = Json::object(), figures = Json::object(), profiles = Json::object();
  for (const ErrorSource& source : convergence.sources) {
    Json entry = Json::object({{"refinement", source.change}});
    if (source.failure.empty()) {
      entry.set("error", source.error).set("share", source.share);
    } else {
      entry.set("failure", source.failure);
    }
    sources.set(source.name, entry);
  }
  for (const Estimate& figure : convergence.figures) {
    figures.set(figure.name, Json::object({{"value", figure.value},
                                           {"error", figure.error_bar()},
                                           {"refined", figure.refined()},
                                           {"changes", changes_json(figure, convergence)}}));
  }
  for (const Estimate& profile : convergence.profiles) {
    profiles.set(profile.name, Json::object({{"scale", profile.value},
                                             {"error", profile.error_bar()},
                                             {"changes", changes_json(profile, convergence)}}));
  }
  Json json = Json::object({{"complete", convergence.complete()}});
  if (!convergence.failure.empty()) json.set("failure", convergence.failure);
  return json.set("sources", sources).set("figures", figures).set("profiles", profiles).text();
}

}  // namespace rarefy
