#include "setup/case/document.hpp"

#include <fmt/format.h>
#include <yaml-cpp/emitterstyle.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <map>
#include <optional>
#include <sstream>
#include <utility>

#include "base/core/errors.hpp"
#include "setup/case/text.hpp"

namespace rarefy::input {
namespace {

constexpr std::size_t max_depth = 32;
constexpr std::size_t max_values = 600'000;
constexpr std::size_t max_aliased_values = 100'000;
constexpr std::size_t max_keys = 200;
constexpr std::size_t max_open_brackets = 1000;

/// Builds the tree from the parser's events, so that each limit holds before the memory is spent.
class TreeBuilder : public YAML::EventHandler {
 public:
  explicit TreeBuilder(std::string origin) : origin_(std::move(origin)) {}

  Node take() { return std::move(root_); }

  void OnDocumentStart(const YAML::Mark& /*mark*/) override {}
  void OnDocumentEnd() override {}

  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    add({.line = mark.line + 1}, anchor);
  }

  void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                const std::string& value) override {
    check_tag(mark, tag);
    add({.kind = Node::Kind::scalar, .text = value, .line = mark.line + 1}, anchor);
  }

  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto found = anchors_.find(anchor);
    if (found == anchors_.end()) fail(mark.line + 1, "an alias cannot be inside its own anchor");
    charge_copy(found->second, open_.size(), mark.line + 1);
    Node copy = found->second;
    copy.line = mark.line + 1;
    add(std::move(copy), YAML::NullAnchor);
  }

  void OnSequenceStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    open(Node::Kind::list, mark, tag, anchor);
  }
  void OnMapStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    open(Node::Kind::map, mark, tag, anchor);
  }
  void OnSequenceEnd() override { close(); }
  void OnMapEnd() override { close(); }

  /// The line of the innermost list or map that is still open.
  [[nodiscard]] int open_line() const { return open_.empty() ? 1 : open_.back().node.line; }
  [[nodiscard]] int last_line() const { return last_line_; }

  [[noreturn]] void fail(int line, const std::string& what) const {
    std::string path;
    for (const Level& level : open_) {
      if (level.node.kind == Node::Kind::map && !level.key) break;
      if (!path.empty()) path += '.';
      path += level.key ? printable(level.key->text.substr(0, 40))
                        : std::to_string(level.node.children.size());
    }
    throw InputError(
        fmt::format("{}:{}: {}{}{}", origin_, line, path, path.empty() ? "" : ": ", what));
  }

 private:
  struct Level {
    Node node;
    YAML::anchor_t anchor;
    std::optional<Node> key;  ///< of a map, while it waits for the value
  };

  void check_tag(const YAML::Mark& mark, const std::string& tag) const {
    if (tag.size() > 1 && !tag.starts_with("tag:yaml.org,2002:")) {
      fail(mark.line + 1, fmt::format("the tag {} means nothing here; remove it", in_quotes(tag)));
    }
  }

  void check_depth(std::size_t depth, int line) const {
    if (depth < max_depth) return;
    fail(line, fmt::format("nesting is too deep; the limit is {} levels", max_depth));
  }

  void charge_copy(const Node& node, std::size_t depth, int line) {
    check_depth(depth, line);
    aliased_values_ += 1 + (node.text.size() + node.key.size()) / 64;
    if (aliased_values_ > max_aliased_values) {
      fail(line, fmt::format("anchors and aliases expand beyond the limit of {} values",
                             max_aliased_values));
    }
    for (const Node& child : node.children) charge_copy(child, depth + 1, line);
  }

  void open(Node::Kind kind, const YAML::Mark& mark, const std::string& tag,
            YAML::anchor_t anchor) {
    check_tag(mark, tag);
    check_depth(open_.size(), mark.line + 1);
    open_.push_back({{.kind = kind, .line = mark.line + 1}, anchor, std::nullopt});
  }

  void close() {
    if (open_.back().node.kind == Node::Kind::map) merge(open_.back().node);
    Level level = std::move(open_.back());
    open_.pop_back();
    add(std::move(level.node), level.anchor);
  }

  /// `<<: *base` or `<<: [*first, *second]`: the map's own keys win, then the earlier source.
  void merge(Node& map) const {
    Node* found = map.find("<<");
    if (found == nullptr) return;
    Node sources = std::move(*found);
    map.children.erase(map.children.begin() + (found - map.children.data()));
    if (sources.kind != Node::Kind::list) sources = {.children = {sources}};
    for (Node& source : sources.children) {
      if (source.kind != Node::Kind::map)
        fail(source.line, "`<<` merges maps only, as in `<<: *wall`");
      for (Node& child : source.children) {
        if (map.find(child.key) != nullptr) continue;
        --child.rank;
        add_member(map, std::move(child));
      }
    }
  }

  void add_member(Node& map, Node member) const {
    if (const Node* earlier = map.find(member.key)) {
      fail(member.line,
           fmt::format("repeated key, first given on line {}; keep one", earlier->line));
    }
    if (map.children.size() == max_keys) {
      fail(member.line, fmt::format("too many keys; the limit is {} in one map", max_keys));
    }
    map.children.push_back(std::move(member));
  }

  void add(Node node, YAML::anchor_t anchor) {
    if (node.kind == Node::Kind::scalar) last_line_ = node.line;
    if (++values_ > max_values) {
      fail(node.line, fmt::format("too many values; the limit is {}", max_values));
    }
    if (anchor != YAML::NullAnchor) {
      charge_copy(node, 0, node.line);
      anchors_[anchor] = node;
    }
    if (open_.empty()) {
      if (node.kind == Node::Kind::empty) return;
      if (root_.kind != Node::Kind::empty) {
        fail(node.line, "a second YAML document starts here; a file holds one case");
      }
      root_ = std::move(node);
      return;
    }
    Level& level = open_.back();
    if (level.node.kind == Node::Kind::list) {
      level.node.children.push_back(std::move(node));
    } else if (level.key) {
      node.key = level.key->text;
      node.line = level.key->line;
      add_member(level.node, std::move(node));
      level.key.reset();
    } else {
      if (node.kind != Node::Kind::scalar) fail(node.line, "expected a key, followed by a colon");
      level.key = std::move(node);
    }
  }

  std::string origin_;
  Node root_;
  std::vector<Level> open_;
  std::map<YAML::anchor_t, Node> anchors_;
  std::size_t values_ = 0;
  std::size_t aliased_values_ = 0;
  int last_line_ = 1;
};

int line_at(const std::string& text, std::size_t position) {
  return 1 + static_cast<int>(std::ranges::count(std::string_view(text).substr(0, position), '\n'));
}

/// What yaml-cpp would misread, or scan at great cost before it reports anything.
void check_characters(const std::string& text, const TreeBuilder& builder) {
  std::size_t brackets = 0;
  bool indenting = true;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
    if (static_cast<unsigned char>(c) < ' ' && c != '\n' && c != '\t') {
      builder.fail(line_at(text, at), "a control character; a case is a plain text file in YAML");
    }
    if (c == '\t' && indenting && brackets == 0) {
      const std::size_t next = text.find_first_not_of(" \t", at);
      if (next != std::string::npos && text[next] != '\n' && text[next] != '#') {
        builder.fail(line_at(text, at), "this line is indented with a tab; YAML needs spaces");
      }
      indenting = false;
    }
    indenting = c == '\n' || (indenting && c == ' ');
    if (c == '[' || c == '{') ++brackets;
    if ((c == ']' || c == '}') && brackets > 0) --brackets;
    if (brackets > max_open_brackets) {
      builder.fail(line_at(text, at),
                   fmt::format("nesting is too deep; the limit is {} levels", max_depth));
    }
  }
}

[[noreturn]] void explain(const YAML::Exception& error, const TreeBuilder& builder, int lines) {
  const int line = std::clamp(error.mark.line + 1, 1, lines);
  if (error.msg == YAML::ErrorMsg::DOC_IN_SCALAR || error.msg == YAML::ErrorMsg::EOF_IN_SCALAR) {
    builder.fail(builder.last_line(), "a quote that opens on or after this line is never closed");
  }
  std::string hint;
  if (error.msg == YAML::ErrorMsg::END_OF_MAP_FLOW ||
      error.msg == YAML::ErrorMsg::END_OF_SEQ_FLOW) {
    hint = fmt::format("; close the bracket from line {}, or add a missing comma",
                       builder.open_line());
  } else if (error.msg == YAML::ErrorMsg::UNKNOWN_TOKEN) {
    hint = "; remove any ``` fence, and put text that starts with @, ` or % in quotes";
  } else if (error.msg == YAML::ErrorMsg::MAP_VALUE || error.msg == YAML::ErrorMsg::END_OF_MAP ||
             error.msg == YAML::ErrorMsg::END_OF_SEQ) {
    hint =
        "; check the indentation, and that each key up to here is followed by a colon and a space";
  }
  builder.fail(line, fmt::format("not valid YAML ({}){}", printable(error.msg), hint));
}

}  // namespace

const Node* Node::find(std::string_view name) const {
  const auto found = std::ranges::find(children, name, &Node::key);
  return kind != Kind::map || found == children.end() ? nullptr : &*found;
}

Node* Node::find(std::string_view name) {
  const auto found = std::ranges::find(children, name, &Node::key);
  return kind != Kind::map || found == children.end() ? nullptr : &*found;
}

void Node::erase(std::string_view name) {
  std::erase_if(children, [name](const Node& child) { return child.key == name; });
}

Node parse_document(const std::string& text, const std::string& origin) {
  if (text.size() > max_file_bytes) {
    throw InputError(fmt::format("{}: too large for a case file; the size limit is {} MiB", origin,
                                 max_file_bytes >> 20U));
  }
  const std::string clean = normalise_text(text);
  TreeBuilder builder(origin);
  check_characters(clean, builder);
  const int lines = line_at(clean, clean.size() - 1);
  // The mark fixes the encoding. The end marker exposes an open quote, which would otherwise
  // swallow the rest of the file in silence.
  std::istringstream stream("\uFEFF" + clean + "\n...\n");
  try {
    YAML::Parser parser(stream);
    // A stray comma reads as empty documents without end.
    for (int documents = 0; parser.HandleNextDocument(builder); ++documents) {
      if (documents == 3)
        builder.fail(builder.last_line(), "not valid YAML (a stray comma or marker)");
    }
  } catch (const YAML::Exception& error) {
    explain(error, builder, lines);
  }
  return builder.take();
}

}  // namespace rarefy::input
