#include "validation/reference/sparta.hpp"

#include <fmt/format.h>

#include <limits>

#include "base/core/errors.hpp"
#include "base/core/vector.hpp"
#include "validation/reference/cells.hpp"
#include "validation/reference/names.hpp"
#include "validation/reference/text.hpp"

namespace rarefy::reading {
namespace {

/// "f_velocity[2]" is velocity_y. Empty if the ID is not the name of a field.
std::string self_described(std::string_view header) {
  if (header.size() < 3 || header[1] != '_' || header.find_first_of("fcv") != 0) return {};
  const auto bracket = header.find('[');
  const std::string id(header.substr(0, bracket).substr(2));
  const auto index = bracket == std::string_view::npos ? "" : header.substr(bracket);
  if (is_vector_name(id)) {
    for (std::size_t axis = 0; axis < 3; ++axis) {
      if (index == fmt::format("[{}]", axis + 1)) return id + "_" + axis_names[axis];
    }
  }
  // To SPARTA, n is the count of particles in a cell.
  return is_field_name(id) && id != "n" && (index.empty() || index == "[1]") ? id : "";
}

class DumpParser {
 public:
  DumpParser(std::string_view text, const std::string& origin) : lines_(split(text, '\n')) {
    table_.origin = origin;
    table_.repeats = Repeats::split_cell;
  }

  Table parse() {
    while (advance()) {
      const auto item = trim(line());
      if (item == "ITEM: TIMESTEP") {
        step_ = next_number("the step");
      } else if (item == "ITEM: NUMBER OF CELLS") {
        cells_ = next_number("the number of cells");
      } else if (item.starts_with("ITEM: BOX BOUNDS")) {
        read_box();
      } else if (item.starts_with("ITEM: CELLS")) {
        read_names(item);
        read_cells();
      } else if (item == "ITEM: TIME" || item == "ITEM: UNITS") {
        if (advance() && trim(line()) == "cgs") table_.cgs = true;
      } else if (item == "ITEM: NUMBER OF SURFS") {
        fail(
            "is a dump of surface elements, which are not compared; write `dump ID grid` for the "
            "gas, or `fix ave/time` of `compute boundary` for the faces of the box");
      } else if (item.starts_with("ITEM:")) {
        fail(quote(item) + " is not part of a grid dump; write one with `dump ID grid`");
      } else {
        fail(quote(item) + " lies beyond the stated number of cells");
      }
    }
    join_pieces(table_);
    return std::move(table_);
  }

 private:
  [[nodiscard]] std::string_view line() const { return lines_[read_ - 1]; }

  bool advance() {
    while (read_ < lines_.size()) {
      ++read_;
      if (!trim(line()).empty() && !line().starts_with('#')) return true;
    }
    return false;
  }

  [[noreturn]] void fail(const std::string& problem) const {
    throw InputError(fmt::format("{}:{}: {}", table_.origin, read_, problem));
  }

  double next_number(const char* what) {
    const auto value = advance() ? parse_number(trim(line())) : std::nullopt;
    if (!value || *value < 0) fail(fmt::format("expected {}", what));
    return *value;
  }

  void read_box() {
    table_.box.clear();
    for (const char* axis : axis_names) {
      const auto ends = words(advance() ? line() : "");
      const auto from = ends.size() == 2 ? parse_number(ends[0]) : std::nullopt;
      const auto to = ends.size() == 2 ? parse_number(ends[1]) : std::nullopt;
      if (!from || !to) fail(fmt::format("expected the two ends of the box in {}", axis));
      table_.box.push_back(*to - *from);
    }
  }

  void read_names(std::string_view item) {
    auto names = words(item);
    names.erase(names.begin(), names.begin() + 2);
    if (names.empty()) fail("names no columns");
    if (!table_.columns.empty()) {
      if (lacks_id_) names.erase(names.begin());
      if (names != names_) fail("has other columns than the first snapshot; split the file");
      return;
    }
    names_ = names;
    for (const auto name : names) {
      Column& column = table_.columns.emplace_back();
      column.header = name;
      if (name.find('_') == 1) name_sparta_column(column);
    }
  }

  void read_cells() {
    if (!step_ || !cells_) fail("comes before the step and the number of cells");
    for (std::size_t cell = 0; static_cast<double>(cell) < *cells_; ++cell) {
      if (!advance() || line().starts_with("ITEM:")) {
        fail(
            fmt::format("the snapshot at step {} ends after {} of its {} cells; let SPARTA "
                        "finish, or delete that snapshot",
                        *step_, cell, *cells_));
      }
      read_row();
    }
    table_.steps.push_back(*step_);
    step_.reset();
    cells_.reset();
  }

  /// A script that sorts a dump by id may cut that column, and leave the header as it was.
  void drop_absent_id(std::string_view first_cell) {
    const auto value = parse_number(first_cell);
    if (names_[0] != "id" || !value || (*value >= 1 && is_whole(*value))) return;
    lacks_id_ = true;
    names_.erase(names_.begin());
    table_.columns.erase(table_.columns.begin());
    table_.notes.emplace_back("the header names id, and the rows start with the next column");
  }

  void read_row() {
    const auto cells = words(line());
    if (table_.rows() == 0 && cells.size() + 1 == names_.size()) drop_absent_id(cells[0]);
    if (cells.size() != names_.size()) {
      fail(
          fmt::format("has {} values for {} columns; complete the row, or if all rows are so, make "
                      "the line ITEM: CELLS name just the columns that they have",
                      cells.size(), names_.size()));
    }
    for (std::size_t c = 0; c < cells.size(); ++c) {
      Column& column = table_.columns[c];
      const auto value = parse_number(cells[c]);
      column.values.push_back(value.value_or(std::numeric_limits<double>::quiet_NaN()));
      if (!value && !is_missing(cells[c]) && column.flaw.empty()) {
        column.flaw = fmt::format("{}:{}: {} in column {} is not a finite number", table_.origin,
                                  read_, quote(cells[c]), c + 1);
      }
    }
    table_.lines.push_back(read_);
    table_.snapshots.push_back(table_.steps.size());
  }

  std::vector<std::string_view> lines_;
  std::size_t read_ = 0;  ///< the number of the current line
  std::vector<std::string_view> names_;
  bool lacks_id_ = false;
  std::optional<double> step_;
  std::optional<double> cells_;
  Table table_;
};

}  // namespace

bool is_sparta_name(std::string_view header) {
  // In a table, "v_x" is a velocity and "c_p" a heat capacity.
  if (is_known_name(header)) return false;
  const bool indexed = header.ends_with(']') && header.size() > 4 &&
                       parse_number(header.substr(header.size() - 2, 1));
  return header.starts_with("f_") || (header.starts_with("c_") && indexed) ||
         (header.starts_with("v_") && !self_described(header).empty()) ||
         (header.starts_with("c_") && header.size() > 3 && !self_described(header).empty());
}

void name_sparta_column(Column& column) {
  column.meaning = self_described(column.header);
  if (!column.meaning.empty()) return;
  // Any other ID is whatever its author liked, however it reads.
  column.meaning.push_back('-');
  const std::string id = column.header.substr(0, column.header.find('[')).substr(2);
  if (id.size() > 1 && resembles_field(id)) {
    column.doubt = "looks like a field, and no deck beside the file says which";
  }
}

bool is_sparta_dump(std::string_view text) {
  for (const auto line : split(text.substr(0, 4096), '\n')) {
    if (!trim(line).empty() && !line.starts_with('#')) return trim(line).starts_with("ITEM:");
  }
  return false;
}

Table parse_sparta_dump(std::string_view text, const std::string& origin) {
  return DumpParser(text, origin).parse();
}

}  // namespace rarefy::reading
