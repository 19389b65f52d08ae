#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <map>
#include <set>

#include "base/core/errors.hpp"
#include "validation/reference/sparta.hpp"
#include "validation/reference/text.hpp"

// A dump whose name has a % is written as a file for each processor, with its number, from 0, in
// that place. Each file is a whole dump of that processor's cells.

namespace rarefy::reading {
namespace {

namespace fs = std::filesystem;
using CellSet = std::set<std::vector<double>>;

/// The cells of each snapshot, by their ids or places.
std::vector<CellSet> cells_of(const Table& dump, const std::vector<bool>& wanted) {
  std::vector<const Column*> keys;
  for (const auto name : words("id xc yc zc xlo ylo zlo")) {
    if (const Column* column = dump.find(name)) keys.push_back(column);
  }
  std::vector<CellSet> cells(dump.steps.size());
  for (std::size_t row = 0; row < dump.rows(); ++row) {
    if (!wanted[dump.snapshots[row]]) continue;
    std::vector<double> key;
    for (const Column* column : keys) {
      if (const double value = column->values[row]; std::isfinite(value)) key.push_back(value);
    }
    cells[dump.snapshots[row]].insert(key);
  }
  return cells;
}

bool share_a_cell(const CellSet& a, const CellSet& b) {
  return std::any_of(b.begin(), b.end(), [&](const auto& cell) { return a.contains(cell); });
}

/// The files whose names differ from this one's only in the digits from `start` to `end`.
std::map<double, fs::path> numbered_siblings(const fs::path& file, std::size_t start,
                                             std::size_t end) {
  const std::string name = file.filename().string();
  const std::size_t fixed = name.size() - (end - start);
  std::map<double, fs::path> siblings;
  std::error_code ignored;
  for (const auto& entry :
       fs::directory_iterator(file.has_parent_path() ? file.parent_path() : ".", ignored)) {
    const std::string other = entry.path().filename().string();
    if (other.size() <= fixed || !other.starts_with(name.substr(0, start)) ||
        !other.ends_with(name.substr(end)) || !entry.is_regular_file(ignored)) {
      continue;
    }
    const std::string digits = other.substr(start, other.size() - fixed);
    const auto number = parse_number(digits);
    if (number && fmt::format("{:.0f}", std::abs(*number)) == digits) {
      siblings[*number] = file.parent_path() / other;
    }
  }
  return siblings;
}

std::string text_of(const fs::path& file, std::size_t most_bytes) {
  std::error_code ignored;
  std::string text(std::min<std::uintmax_t>(most_bytes, fs::file_size(file, ignored)), '\0');
  std::ifstream stream(file, std::ios::binary);
  stream.read(text.data(), std::ssize(text));
  text.resize(static_cast<std::size_t>(stream.gcount()));
  return text;
}

/// Without reading it all, since a dump may as well have a file for each step.
bool starts_at_step(const fs::path& file, double step) {
  std::string head = text_of(file, 256);
  replace_all(head, "\r", "");
  return head.find(fmt::format("ITEM: TIMESTEP\n{:.0f}\n", step)) != std::string::npos;
}

Table read_piece(const fs::path& file) {
  constexpr std::size_t largest = 1 << 30;
  return parse_sparta_dump(decode(text_of(file, largest), file.string()), file.string());
}

bool have_same_columns(const Table& a, const Table& b) {
  const auto same = [](const Column& x, const Column& y) { return x.header == y.header; };
  return std::equal(a.columns.begin(), a.columns.end(), b.columns.begin(), b.columns.end(), same);
}

bool is_other_piece(const Table& dump, const fs::path& file) {
  if (!starts_at_step(file, dump.steps[0])) return false;
  const auto first_cells = [](const Table& table) {
    std::vector<bool> wanted(table.steps.size());
    wanted[0] = true;
    return cells_of(table, wanted)[0];
  };
  try {
    const Table other = read_piece(file);
    return have_same_columns(dump, other) && !other.steps.empty() &&
           !share_a_cell(first_cells(dump), first_cells(other));
  } catch (const InputError&) {
    return true;  // to be reported, since it may hold cells that this file lacks
  }
}

void append_piece(Table& dump, const Table& piece) {
  if (!have_same_columns(dump, piece) || piece.steps != dump.steps) {
    throw InputError(fmt::format("{}: has other columns or steps than {}; keep one run a folder",
                                 piece.origin, dump.origin));
  }
  for (std::size_t c = 0; c < dump.columns.size(); ++c) {
    Column& column = dump.columns[c];
    const Column& more = piece.columns[c];
    column.values.insert(column.values.end(), more.values.begin(), more.values.end());
    if (column.flaw.empty()) column.flaw = more.flaw;
  }
  dump.lines.insert(dump.lines.end(), piece.lines.begin(), piece.lines.end());
  dump.snapshots.insert(dump.snapshots.end(), piece.snapshots.begin(), piece.snapshots.end());
}

}  // namespace

void join_pieces(Table& dump) {
  std::map<double, std::vector<std::size_t>> by_step;
  for (std::size_t s = 0; s < dump.steps.size(); ++s) by_step[dump.steps[s]].push_back(s);
  std::vector<bool> repeated;
  for (const double step : dump.steps) repeated.push_back(by_step[step].size() > 1);
  std::vector<CellSet> cells = cells_of(dump, repeated);
  std::vector<std::size_t> home(dump.steps.size());
  for (const auto& [step, snapshots] : by_step) {
    std::vector<std::size_t> wholes;
    for (const std::size_t s : snapshots) {
      const auto has_room = [&](std::size_t whole) {
        return !share_a_cell(cells[whole], cells[s]);
      };
      const auto whole = std::find_if(wholes.begin(), wholes.end(), has_room);
      home[s] = whole == wholes.end() ? wholes.emplace_back(s) : *whole;
      if (home[s] != s) cells[home[s]].merge(cells[s]);
    }
  }
  for (std::size_t& snapshot : dump.snapshots) snapshot = home[snapshot];
}

void add_pieces_beside(Table& dump, const fs::path& file) {
  constexpr const char* digits = "0123456789";
  if (dump.steps.empty()) return;
  const std::string name = file.filename().string();
  for (auto start = name.find_first_of(digits); start != std::string::npos;) {
    const auto end = std::min(name.size(), name.find_first_not_of(digits, start));
    auto others = numbered_siblings(file, start, end);
    start = name.find_first_of(digits, end);
    const std::size_t count = others.size();
    const double last = others.empty() ? 0 : others.rbegin()->first;
    std::erase_if(others, [&](const auto& other) { return other.second.filename() == name; });
    if (others.empty() || others.size() == count || !is_other_piece(dump, others.begin()->second)) {
      continue;
    }
    if (last + 1 != static_cast<double>(count)) {
      throw InputError(fmt::format(
          "{}: seems to be one processor's part of a dump, and only {} of the parts 0 to {} lie "
          "beside it; copy them all, or if it is a whole dump, put its deck beside it",
          dump.origin, count, last));
    }
    for (const auto& other : others) append_piece(dump, read_piece(other.second));
    dump.notes.push_back(fmt::format("joined the files of {} processors", count));
    return;
  }
}

}  // namespace rarefy::reading
