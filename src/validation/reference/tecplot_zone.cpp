#include "validation/reference/tecplot_zone.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "validation/reference/cells.hpp"
#include "validation/reference/text.hpp"

namespace rarefy::reading {
namespace {

class ZoneReader {
 public:
  ZoneReader(TecplotTokens& tokens, std::size_t variables, const std::vector<TecplotZone>& earlier,
             double& budget)
      : tokens_(tokens), variables_(variables), earlier_(earlier), budget_(budget) {
    zone_.values.resize(variables);
    zone_.in_cells.resize(variables);
  }

  TecplotZone read() {
    read_settings();
    read_shape();
    find_stored_variables();
    const std::string packing = setting("datapacking") + setting("f");
    const bool in_cells = std::count(zone_.in_cells.begin(), zone_.in_cells.end(), true) > 0;
    if (packing.ends_with("block") || in_cells) {
      read_blocks();
    } else {
      read_points(packing.empty());
    }
    if (elements_) read_elements();
    if (!elements_ && in_cells) make_ordered_cells();
    if (repeats_ > 0 || has_number()) {
      tokens_.fail("has more values than its ZONE and VARIABLES call for; mend the zone's size");
    }
    return std::move(zone_);
  }

 private:
  void read_settings() {
    while (tokens_.peek().before_equals || lower(tokens_.peek().text) == "auxdata") {
      const std::string key = lower(tokens_.take().text);
      if (key == "auxdata") tokens_.take();
      tokens_.take();
      settings_[key] = lower(tokens_.take().text);
    }
  }

  [[nodiscard]] std::string setting(const std::string& key) const {
    const auto found = settings_.find(key);
    return found == settings_.end() ? "" : found->second;
  }

  [[nodiscard]] std::size_t size_setting(const std::string& text, std::size_t otherwise) const {
    if (text.empty()) return otherwise;
    const double value = parse_number(text).value_or(0);
    if (value < 1 || !is_whole(value) || value > budget_) {
      tokens_.fail(quote(text) + " is not a size that this zone can have");
    }
    return static_cast<std::size_t>(value);
  }

  void spend(double values) {
    budget_ -= values;
    if (budget_ < 0) tokens_.fail("the ZONE is too large for a file of this length; mend its size");
  }

  void read_shape() {
    zone_.time = parse_number(setting("solutiontime")).value_or(0);
    const std::string type = setting("zonetype") + setting("et");
    const std::string nodes = setting("nodes") + setting("n");
    elements_ = !nodes.empty() || setting("f").starts_with("fe") || type.starts_with("fe");
    if (elements_) {
      static const std::map<std::string, std::size_t> corners = {
          {"lineseg", 2}, {"triangle", 3}, {"quadrilateral", 4}, {"tetrahedron", 4}, {"brick", 8}};
      const auto found = corners.find(type.substr(type.starts_with("fe") ? 2 : 0));
      if (found == corners.end()) {
        tokens_.fail(fmt::format(
            "has a zone of type {}, and only lines, triangles, quadrilaterals, tetrahedra and "
            "bricks are read; open it in ParaView, and save it as .vtu",
            quote(type)));
      }
      zone_.corners = found->second;
      zone_.nodes = size_setting(nodes.empty() ? setting("i") : nodes, 0);
      cells_ = size_setting(setting("elements") + setting("e") + setting("j"), 0);
      if (zone_.nodes == 0 || cells_ == 0) tokens_.fail("the ZONE needs NODES and ELEMENTS");
    } else {
      shape_ = {size_setting(setting("i"), 0), size_setting(setting("j"), 1),
                size_setting(setting("k"), 1)};
      if (shape_[0] == 0 && shape_[1] * shape_[2] > 1) shape_[0] = 1;
      spend(static_cast<double>(shape_[0]) * static_cast<double>(shape_[1]) *
            static_cast<double>(shape_[2]));
      zone_.nodes = shape_[0] * shape_[1] * shape_[2];
      for (const std::size_t count : shape_) cells_ *= std::max<std::size_t>(count, 2) - 1;
    }
    spend(static_cast<double>(zone_.nodes + cells_) * static_cast<double>(variables_ + 8));
  }

  [[nodiscard]] std::size_t length_of(std::size_t variable) const {
    return zone_.in_cells[variable] ? cells_ : zone_.nodes;
  }

  /// The zone of this number, or the last one.
  [[nodiscard]] const TecplotZone& earlier_zone(const std::string& number) const {
    const std::size_t zone = size_setting(number, earlier_.size());
    if (zone == 0 || zone > earlier_.size()) tokens_.fail("shares data with a zone that is absent");
    return earlier_[zone - 1];
  }

  /// A passive variable has no values, and a shared one has those of an earlier zone.
  void find_stored_variables() {
    for (const auto& [v, place] : variable_list(setting("varlocation"), variables_)) {
      zone_.in_cells[v] = place == "cellcentered";
    }
    const auto passive = variable_list(setting("passivevarlist"), variables_);
    auto shared = variable_list(setting("varsharelist") + setting("d"), variables_);
    std::erase_if(shared, [](const auto& entry) { return entry.second == "feconnect"; });
    for (std::size_t v = 0; v < variables_; ++v) {
      if (passive.contains(v)) {
        zone_.values[v].assign(length_of(v), std::nan(""));
      } else if (shared.contains(v)) {
        const TecplotZone& source = earlier_zone(shared[v]);
        zone_.in_cells[v] = source.in_cells[v];
        zone_.values[v] = source.values[v];
        if (zone_.values[v].size() != length_of(v)) {
          tokens_.fail("shares a variable with a zone of another size");
        }
      } else {
        stored_.push_back(v);
      }
    }
  }

  [[nodiscard]] bool has_number() const {
    const auto& token = tokens_.peek();
    return !token.quoted && !tokens_.at_end() &&
           (token.text.find_first_of("0123456789+-.*") == 0 || is_missing(token.text));
  }

  /// "3*1.5" is three values.
  double next_value() {
    if (repeats_ > 0) {
      --repeats_;
      return value_;
    }
    if (!has_number()) {
      tokens_.fail("has fewer values than its ZONE and VARIABLES call for; mend the zone's size");
    }
    auto text = tokens_.peek().text;
    if (const auto star = text.find('*'); star != std::string_view::npos && star > 0) {
      repeats_ = size_setting(std::string(text.substr(0, star)), 1) - 1;
      text.remove_prefix(star + 1);
    }
    const auto value = parse_number(text);
    if (!value && !is_missing(text)) tokens_.fail(quote(text) + " is not a finite number");
    tokens_.take();
    return value_ = value.value_or(std::nan(""));
  }

  void read_blocks() {
    if (zone_.nodes == 0) tokens_.fail("a BLOCK zone needs its size; give it I=");
    zone_.lines = {tokens_.peek().line};
    for (const std::size_t v : stored_) {
      for (std::size_t i = 0; i < length_of(v); ++i) zone_.values[v].push_back(next_value());
    }
  }

  /// The default packing has changed over the years. A zone that states none must have a line for
  /// each point, and one that states no size ends with its numbers.
  void read_points(bool assumed) {
    const bool sized = zone_.nodes > 0;
    if (!sized && stored_.size() < variables_) tokens_.fail("the ZONE needs its size; give it I=");
    while (sized ? zone_.lines.size() < zone_.nodes : has_number()) {
      const std::size_t line = zone_.lines.emplace_back(tokens_.peek().line);
      bool one_line = true;
      for (const std::size_t v : stored_) {
        one_line = one_line && (repeats_ > 0 || !has_number() || tokens_.peek().line == line);
        zone_.values[v].push_back(next_value());
      }
      if (assumed && (!one_line || (has_number() && tokens_.peek().line == line))) {
        tokens_.fail(
            "has not one point a line, and its ZONE does not say how it is packed; add "
            "DATAPACKING=POINT or DATAPACKING=BLOCK");
      }
    }
    zone_.nodes = zone_.lines.size();
  }

  void read_elements() {
    const std::string source = setting("connectivitysharezone");
    if (!source.empty() || setting("d").find("feconnect") != std::string::npos) {
      const TecplotZone& other = earlier_zone(source);
      if (other.nodes != zone_.nodes || other.cells.size() != cells_ * zone_.corners) {
        tokens_.fail("shares its elements with a zone of another size");
      }
      zone_.cells = other.cells;
      return;
    }
    for (std::size_t i = 0; i < cells_ * zone_.corners; ++i) {
      const double node = next_value();
      if (!is_whole(node) || node < 1 || node > static_cast<double>(zone_.nodes)) {
        tokens_.fail(fmt::format("an element has the node {}, which the zone lacks", node));
      }
      zone_.cells.push_back(static_cast<std::size_t>(node) - 1);
    }
  }

  void make_ordered_cells() {
    zone_.corners = 8;  // some coincide, along an axis with one node
    for (std::size_t cell = 0; cell < cells_; ++cell) {
      for (std::size_t corner = 0; corner < zone_.corners; ++corner) {
        std::size_t node = 0;
        for (std::size_t axis = 0, rest = cell, stride = 1; axis < 3; stride *= shape_[axis++]) {
          const std::size_t count = std::max<std::size_t>(shape_[axis], 2) - 1;
          node += stride * std::min(rest % count + (corner >> axis & 1U), shape_[axis] - 1);
          rest /= count;
        }
        zone_.cells.push_back(node);
      }
    }
  }

  TecplotTokens& tokens_;
  std::size_t variables_;
  const std::vector<TecplotZone>& earlier_;
  double& budget_;
  TecplotZone zone_;
  std::map<std::string, std::string> settings_;
  bool elements_ = false;
  std::array<std::size_t, 3> shape_{};
  std::size_t cells_ = 1;
  std::vector<std::size_t> stored_;  ///< the variables whose values follow
  std::size_t repeats_ = 0;          ///< of `value_`, yet to come
  double value_ = 0;
};

}  // namespace

TecplotZone read_zone(TecplotTokens& tokens, std::size_t variables,
                      const std::vector<TecplotZone>& earlier, double& budget) {
  return ZoneReader(tokens, variables, earlier, budget).read();
}

}  // namespace rarefy::reading
