#include <fmt/format.h>

#include <algorithm>
#include <fstream>
#include <iterator>
#include <map>

#include "validation/reference/sparta.hpp"
#include "validation/reference/text.hpp"

namespace rarefy::reading {
namespace {

using Command = std::vector<std::string_view>;
/// The meaning of each column of a compute or fix, by its name in a dump: "c_ID" or "f_ID".
using Sources = std::map<std::string, std::vector<std::string>, std::less<>>;

/// `compute grid`'s temp and pxrho are absent: they include the motion of the stream.
std::string compute_meaning(std::string_view style, std::string_view keyword) {
  static const std::map<std::string, std::string> meanings = {{"grid nrho", "number_density"},
                                                              {"grid massrho", "mass_density"},
                                                              {"grid u", "velocity_x"},
                                                              {"grid v", "velocity_y"},
                                                              {"grid w", "velocity_z"},
                                                              {"thermal/grid temp", "temperature"},
                                                              {"thermal/grid press", "pressure"},
                                                              {"pflux/grid momxx", "stress_xx"},
                                                              {"pflux/grid momyy", "stress_yy"},
                                                              {"pflux/grid momzz", "stress_zz"},
                                                              {"pflux/grid momxy", "stress_xy"},
                                                              {"pflux/grid momyz", "stress_yz"},
                                                              {"pflux/grid momxz", "stress_xz"},
                                                              {"eflux/grid heatx", "heat_flux_x"},
                                                              {"eflux/grid heaty", "heat_flux_y"},
                                                              {"eflux/grid heatz", "heat_flux_z"}};
  const auto found = meanings.find(fmt::format("{} {}", style, keyword));
  return found == meanings.end() ? "-" : found->second;
}

/// The meanings behind "c_ID", "c_ID[2]" or "c_ID[*]"; nothing if the deck does not tell.
std::optional<std::vector<std::string>> resolve(const Sources& sources, std::string_view name) {
  const auto bracket = name.find('[');
  const auto source = sources.find(name.substr(0, bracket));
  if (source == sources.end()) return {};
  const auto index = bracket == std::string_view::npos ? "[1]" : name.substr(bracket);
  if (index == "[*]") return source->second;
  for (std::size_t i = 0; i < source->second.size(); ++i) {
    if (index == fmt::format("[{}]", i + 1)) return std::vector{source->second[i]};
  }
  return {};
}

bool writes_dump(const Command& command, std::string_view name) {
  if (command.size() < 6 || command[0] != "dump" || command[2] != "grid") return false;
  const auto pattern = command[5].substr(command[5].rfind('/') + 1);
  const auto star = pattern.find('*');
  if (star == std::string_view::npos) return pattern == name;
  return name.starts_with(pattern.substr(0, star)) && name.ends_with(pattern.substr(star + 1));
}

/// compute ID STYLE GROUP MIXTURE KEYWORD...
void add_compute(Sources& sources, const Command& command) {
  auto& meanings = sources[fmt::format("c_{}", command[1])];
  meanings.clear();
  for (std::size_t i = 5; i < command.size(); ++i) {
    meanings.push_back(compute_meaning(command[2], command[i]));
  }
}

/// fix ID ave/grid GROUP EVERY REPEAT FREQUENCY VALUE... [ave one|running]
void add_average(Sources& sources, const Command& command) {
  constexpr std::size_t most_columns = 1000;
  const std::string name = fmt::format("f_{}", command[1]);
  sources.erase(name);
  std::vector<std::string> meanings;
  for (std::size_t i = 7; i < command.size() && command[i] != "ave"; ++i) {
    const auto values = resolve(sources, command[i]);
    if (!values && command[i].find('*') != std::string_view::npos) return;
    if (values) meanings.insert(meanings.end(), values->begin(), values->end());
    if (!values) meanings.emplace_back();
    if (meanings.size() > most_columns) return;
  }
  sources[name] = meanings;
}

bool is_deck_name(const std::string& name) {
  if (name.starts_with("log.")) return false;  // it repeats the deck
  return name.starts_with("in.") || name.ends_with(".in") || name.ends_with("-in") ||
         name.ends_with(".sparta");
}

}  // namespace

bool learn_from_deck(Table& dump, std::string_view deck, const std::string& dump_name) {
  std::string text(deck);
  replace_all(text, "\r", "");
  replace_all(text, "&\n", " ");
  Sources sources;
  std::vector<double> grid;
  std::vector<std::optional<double>> time_steps;
  std::vector<std::string> running;
  bool found = false;
  for (const auto line : split(text, '\n')) {
    const Command command = words(line.substr(0, line.find('#')));
    if (command.size() < 2) continue;
    if (command[0] == "compute" && command.size() > 5) add_compute(sources, command);
    if (command[0] == "fix" && command.size() > 7 && command[2] == "ave/grid") {
      add_average(sources, command);
      if (command.back() == "running") running.push_back(fmt::format("f_{}", command[1]));
    }
    if (command[0] == "create_grid" && command.size() == 4) {
      grid.clear();
      for (std::size_t i = 1; i < 4; ++i) grid.push_back(parse_number(command[i]).value_or(0));
    }
    if (command[0] == "timestep") time_steps.push_back(parse_number(command[1]));
    if (command[0] == "reset_timestep" && command[1] != "0") time_steps.emplace_back();
    found = found || writes_dump(command, dump_name);
  }
  if (!found) return false;

  // A mixture of several groups repeats a compute's columns, which shows as an index too high.
  const auto beyond_deck = [&](const Column& column) {
    return sources.contains(column.header.substr(0, column.header.find('['))) &&
           !resolve(sources, column.header);
  };
  if (std::any_of(dump.columns.begin(), dump.columns.end(), beyond_deck)) return false;
  for (Column& column : dump.columns) {
    const auto meanings = resolve(sources, column.header);
    const bool told = meanings && meanings->size() == 1 && !meanings->front().empty();
    if (told) column.meaning = meanings->front();
    const std::string source = column.header.substr(0, column.header.find('['));
    if (std::count(running.begin(), running.end(), source) > 0) dump.running_mean = true;
  }
  if (std::count(grid.begin(), grid.end(), 0.0) == 0) dump.grid = grid;
  if (time_steps.size() == 1) dump.time_step = time_steps[0];
  return true;
}

void learn_from_deck_beside(Table& dump, const std::filesystem::path& file) {
  constexpr std::uintmax_t largest_deck = 1 << 20;
  std::vector<Table> readings;
  std::error_code ignored;
  const auto folder = file.has_parent_path() ? file.parent_path() : ".";
  for (const auto& entry : std::filesystem::directory_iterator(folder, ignored)) {
    const std::string name = entry.path().filename().string();
    if (!is_deck_name(name) || !entry.is_regular_file(ignored)) continue;
    if (entry.file_size(ignored) > largest_deck) continue;
    std::ifstream stream(entry.path(), std::ios::binary);
    const std::string deck(std::istreambuf_iterator<char>(stream), {});
    Table reading = dump;
    if (!learn_from_deck(reading, deck, file.filename().string())) continue;
    reading.notes.push_back("the columns are named from the deck " + quote(name));
    readings.push_back(std::move(reading));
  }
  if (readings.size() == 1) dump = std::move(readings[0]);
  if (readings.size() > 1) dump.notes.emplace_back("several decks write this dump; none was used");
}

}  // namespace rarefy::reading
