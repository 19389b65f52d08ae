#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "base/core/errors.hpp"
#include "validation/reference/option.hpp"
#include "validation/reference/sparta.hpp"
#include "validation/reference/text.hpp"

// `fix ave/time ... mode vector` of `compute boundary` writes, for each output, a line with the
// step and the number of rows, and then a numbered row for each face: xlo, xhi, ylo, yhi, zlo, zhi.
// Shear is the force on the face, and energy flux is into it in the laboratory's frame, as in ours.

namespace rarefy::reading {
namespace {

constexpr std::string_view load_names =
    "pressure traction_x traction_y traction_z shear_stress heat_flux energy_flux";

struct TallyColumn {
  std::size_t column = 0;
  std::string load;
  Conversion conversion{};
};

/// Whether a line is "STEP ROWS".
bool starts_output(const std::vector<std::string_view>& cells) {
  const auto whole = [](std::string_view cell) {
    return is_whole(parse_number(cell).value_or(-1));
  };
  return cells.size() == 2 && whole(cells[0]) && whole(cells[1]);
}

std::string face_of(const Table& table, std::size_t row) {
  const auto face = static_cast<std::size_t>(table.columns[0].values[row]) - 1;
  return fmt::format("{}_{}", axis_names[face / 2], face % 2 == 0 ? "min" : "max");
}

/// The outputs to average: the one at the result's time, or the last if each includes those before.
/// Otherwise the later half, since the first ones may not yet be steady.
std::vector<std::size_t> chosen_outputs(const Table& table, const ReferenceTarget& target,
                                        Reference& reference) {
  std::size_t last = table.steps.size() - 1;
  if (target.time && table.time_step) {
    const auto gap = [&](std::size_t s) {
      return std::abs(table.steps[s] * *table.time_step - *target.time);
    };
    for (std::size_t s = 0; s < table.steps.size(); ++s) last = gap(s) < gap(last) ? s : last;
    reference.time = table.steps[last] * *table.time_step;
    reference.time_inferred = true;
  }
  std::vector<std::size_t> outputs;
  const std::size_t first = target.time || table.running_mean ? last : table.steps.size() / 2;
  for (std::size_t s = first; s <= last; ++s) outputs.push_back(s);
  reference.notes.push_back(
      first == last ? fmt::format("used SPARTA's boundary tallies at step {}", table.steps[last])
                    : fmt::format("used the mean of SPARTA's boundary tallies at steps {} to {}",
                                  table.steps[first], table.steps[last]));
  return outputs;
}

class TallyReader {
 public:
  TallyReader(const Table& table, const ReferenceTarget& target) : table_(table), target_(target) {
    reference_.dsmc = true;
    reference_.notes = table.notes;
    const auto outputs = chosen_outputs(table, target, reference_);
    reference_.snapshots = outputs.size();
    for (std::size_t row = 0; row < table.rows(); ++row) {
      const std::size_t output = table.snapshots[row];
      if (output >= outputs.front() && output <= outputs.back()) {
        rows_[face_of(table, row)].push_back(row);
      }
    }
  }

  Reference read(const std::string& option) {
    check_faces();
    for (const TallyColumn& column : named_columns(option)) {
      const auto loads = loads_of(column);
      reference_.walls.insert(reference_.walls.end(), loads.begin(), loads.end());
    }
    return std::move(reference_);
  }

 private:
  /// On an open face SPARTA counts only the molecules that leave, and on a periodic one none.
  void check_faces() {
    std::vector<std::string> left_out;
    for (const auto& face : rows_) {
      const auto is_it = [&](const BoundaryFigures& closed) { return closed.name == face.first; };
      const auto& closed = target_.closed_faces;
      if (std::none_of(closed.begin(), closed.end(), is_it)) left_out.push_back(face.first);
    }
    if (left_out.size() == rows_.size()) {
      throw InputError(table_.origin +
                       ": holds SPARTA's boundary tallies, which compare only with a face that is "
                       "one wall or mirror, and the result has none; give a grid dump instead");
    }
    if (left_out.empty()) return;
    reference_.notes.push_back(fmt::format("left out {}, which the result does not have as walls",
                                           fmt::join(left_out, ", ")));
  }

  [[nodiscard]] std::vector<WallValue> loads_of(const TallyColumn& column) const {
    std::vector<WallValue> loads;
    for (const BoundaryFigures& face : target_.closed_faces) {
      const auto rows = rows_.find(face.name);
      // Shear has no component along the normal.
      if (rows == rows_.end() || column.load == "traction_" + face.name.substr(0, 1)) continue;
      const auto count = static_cast<double>(rows->second.size());
      const auto& values = table_.columns[column.column].values;
      double mean = 0;
      double squares = 0;
      for (const std::size_t row : rows->second) mean += values[row] / count;
      for (const std::size_t row : rows->second) squares += square(values[row] - mean);
      const double error = count > 1 ? std::sqrt(squares / (count - 1) / count) : 0;
      const auto [factor, offset] = column.conversion;
      loads.push_back({face.name, column.load, mean * factor + offset, error * std::abs(factor)});
    }
    return loads;
  }

  [[nodiscard]] TallyColumn named(std::size_t c, std::string_view name) const {
    static const std::map<std::string, std::string> keywords = {
        {"press", "pressure"}, {"p", "pressure"},       {"shear", "shear_stress"},
        {"shx", "traction_x"}, {"shy", "traction_y"},   {"shz", "traction_z"},
        {"ke", "energy_flux"}, {"etot", "energy_flux"}, {"kinetic_energy_flux", "energy_flux"}};
    const auto scaling = take_scaling(name);
    const auto keyword = keywords.find(std::string(name));
    const std::string load = keyword == keywords.end() ? std::string(name) : keyword->second;
    if (!is_one_of(load, load_names)) {
      throw InputError(
          fmt::format("--columns: {} is not a load on a wall; {}", quote(name), help()));
    }
    const auto dimension = load.ends_with("flux") ? Dimension::heat_flux : Dimension::pressure;
    const double unit = table_.cgs && keeps_unit(scaling) ? cgs_factor(dimension) : 1;
    return {c, load, scaled({unit, 0}, scaling, false)};
  }

  /// The one load whose figures a column is within a quarter of. The loads differ in size and
  /// symmetry by far more than that, and no run that passes differs by nearly as much.
  [[nodiscard]] std::optional<TallyColumn> by_size(std::size_t c) const {
    constexpr double nearness = 0.25;
    std::vector<TallyColumn> matches;
    for (const auto load : words("pressure traction_x traction_y traction_z energy_flux")) {
      const TallyColumn column = named(c, load);
      double gap = 0;
      double size = 0;
      for (const WallValue& value : loads_of(column)) {
        for (const BoundaryFigures& face : target_.closed_faces) {
          if (face.name == value.boundary)
            gap += square(wall_figure(face, value.name) - value.value);
        }
        size += square(value.value);
      }
      if (gap < square(nearness) * size) matches.push_back(column);
    }
    return matches.size() == 1 ? std::optional(matches[0]) : std::nullopt;
  }

  [[nodiscard]] static std::string help() {
    return "names are SPARTA's press, shx, shy, shz, ke and etot, or shear_stress, heat_flux, and "
           "- to leave a column out";
  }

  [[noreturn]] void refuse_unnamed(const std::string& problem) const {
    throw InputError(fmt::format(
        "{}: holds SPARTA's boundary tallies, and {}. Put the deck that wrote it beside it, or "
        "name the columns after Row, as with --columns '2=press,3=shy'; {}",
        table_.origin, problem, help()));
  }

  /// In order, the names may leave out the column of rows.
  [[nodiscard]] std::vector<std::string> requests(const std::string& option) const {
    const bool in_order = option.find('=') == std::string::npos && !trim(option).empty();
    const bool short_list = in_order && split(option, ',').size() + 1 == table_.columns.size();
    return requested_names(table_, short_list ? "-," + option : option);
  }

  std::vector<TallyColumn> named_columns(const std::string& option) {
    const auto names = requests(option);
    const auto is_total = [](const Column& column) { return column.meaning == "energy_flux"; };
    const bool has_total = std::any_of(table_.columns.begin(), table_.columns.end(), is_total);
    std::vector<TallyColumn> columns;
    for (std::size_t c = 1; c < names.size(); ++c) {
      const std::string& name = names[c].empty() ? table_.columns[c].meaning : names[c];
      const std::string label = column_label(table_, c);
      if (name == "-" || (name == "kinetic_energy_flux" && has_total)) continue;
      const auto column = name.empty() ? by_size(c) : named(c, name);
      if (!column) refuse_unnamed(fmt::format("nothing says what {} is", label));
      for (const TallyColumn& earlier : columns) {
        if (earlier.load == column->load) refuse_unnamed("two columns are " + column->load);
      }
      columns.push_back(*column);
      if (!name.empty()) continue;
      reference_.warnings.push_back(fmt::format(
          "{0} is taken as {1}, from its size alone; confirm it with --columns {2}={1}, or put the "
          "deck beside the file",
          label, column->load, c + 1));
    }
    if (columns.empty()) refuse_unnamed("no column is a pressure, a shear or an energy flux");
    return columns;
  }

  const Table& table_;
  const ReferenceTarget& target_;
  Reference reference_;
  std::map<std::string, std::vector<std::size_t>> rows_;  ///< those in use, by face
};

}  // namespace

bool is_sparta_tally(std::string_view text) {
  std::vector<std::vector<std::string_view>> rows;
  for (const auto line : split(text.substr(0, 4096), '\n')) {
    if (line.starts_with("# TimeStep Number-of-rows")) return true;
    if (!trim(line).empty() && !line.starts_with('#')) rows.push_back(words(line));
  }
  // The deck may have replaced the titles.
  if (rows.size() < 5 || !starts_output(rows[0]) || !is_one_of(rows[0][1], "4 6")) return false;
  for (std::size_t row = 1; row <= 4; ++row) {
    if (rows[row].size() < 3 || rows[row][0] != std::to_string(row)) return false;
  }
  return true;
}

Table parse_sparta_tally(std::string_view text, const std::string& origin) {
  Table table;
  table.origin = origin;
  table.tallies = true;
  std::vector<std::string_view> names;
  std::size_t number = 0;
  double faces = 0;
  double face = 0;
  const auto fail = [&](const std::string& problem) {
    throw InputError(fmt::format("{}:{}: {}", origin, number, problem));
  };
  for (const auto line : split(text, '\n')) {
    ++number;
    const auto cells = words(line);
    if (line.starts_with("# Row")) names.assign(cells.begin() + 1, cells.end());
    if (cells.empty() || line.starts_with('#')) continue;
    if (face == faces) {
      if (!starts_output(cells)) fail("expected a step and its number of rows");
      if (!is_one_of(cells[1], "4 6")) {
        fail(
            "is a `fix ave/time` of something other than `compute boundary`, which has 4 or 6 "
            "rows; for values in the gas, write `dump ID grid`");
      }
      table.steps.push_back(*parse_number(cells[0]));
      faces = *parse_number(cells[1]);
      face = 0;
      continue;
    }
    if (table.columns.empty()) table.columns.resize(cells.size());
    if (parse_number(cells[0]) != ++face || cells.size() != table.columns.size()) {
      fail(fmt::format("expected row {} with {} values; let SPARTA finish, or delete this output",
                       face, table.columns.size() - 1));
    }
    for (std::size_t c = 0; c < cells.size(); ++c) {
      const auto value = parse_number(cells[c]);
      if (!value) fail(quote(cells[c]) + " is not a finite number");
      table.columns[c].values.push_back(*value);
      if (names.size() == cells.size()) table.columns[c].header = names[c];
    }
    table.lines.push_back(number);
    table.snapshots.push_back(table.steps.size() - 1);
  }
  if (face != faces || table.steps.empty()) fail("ends early; let SPARTA finish its output");
  return table;
}

Reference interpret_tallies(const Table& table, const ReferenceTarget& target,
                            const std::string& option) {
  return TallyReader(table, target).read(option);
}

}  // namespace rarefy::reading
