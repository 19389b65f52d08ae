#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <optional>
#include <utility>

#include "base/core/errors.hpp"
#include "physics/gas/catalogue.hpp"
#include "setup/case/document.hpp"
#include "setup/case/text.hpp"

namespace rarefy::input {
namespace {

constexpr std::size_t max_path_length = 12;

std::optional<std::size_t> as_index(const std::string& part) {
  std::size_t index = 0;
  const auto [end, error] = std::from_chars(part.data(), part.data() + part.size(), index);
  if (error != std::errc{} || end != part.data() + part.size()) return std::nullopt;
  return index;
}

void set_rank(Node& node, int rank) {
  node.rank = rank;
  for (Node& child : node.children) set_rank(child, rank);
}

/// Writes out a short form, so that a key can be set inside it.
void expand_short_form(Node& node, const std::string& parent, bool by_index) {
  const auto member = [&node](const std::string& key, const std::string& text) {
    return Node{Node::Kind::scalar, key, text, {}, node.line, node.rank};
  };
  const bool is_vector =
      node.key == "velocity" || node.key == "acceleration" || node.key == "centre";
  const bool is_gas = node.key == "gas" || parent == "species";
  if (node.kind == Node::Kind::empty) {
    node.kind = by_index ? Node::Kind::list : Node::Kind::map;
    if (by_index && is_vector) node.children.assign(3, member("", "0"));
  } else if (node.kind == Node::Kind::scalar && (is_gas || parent == "boundaries")) {
    const char* gas_key = named_gas(node.text) ? "name" : "model";
    node.children = {member(is_gas ? gas_key : "type", node.text)};
    node.kind = Node::Kind::map;
  } else if (node.kind == Node::Kind::scalar && node.key == "composition") {
    node.children = {member(node.text, "1")};
    node.kind = Node::Kind::map;
  } else if (node.kind == Node::Kind::list && node.key == "gas" && !by_index) {
    node.children = {Node{Node::Kind::list, "species", "", node.children, node.line, node.rank}};
    node.kind = Node::Kind::map;
  } else if (node.kind == Node::Kind::list && node.key == "species" && !by_index) {
    for (Node& species : node.children) species.key = species.text;
    node.kind = Node::Kind::map;
  } else if (node.kind == Node::Kind::list && parent == "domain" && node.key != "solids" &&
             node.children.size() == 2 && !by_index) {
    node.children[0].key = "from";
    node.children[1].key = "to";
    node.kind = Node::Kind::map;
  } else if (node.kind == Node::Kind::map && node.key == "initial" && by_index) {
    node.children = {Node{Node::Kind::map, "", "", node.children, node.line, node.rank}};
    node.kind = Node::Kind::list;
  }
}

class Override {
 public:
  Override(const std::string& assignment, int rank)
      : origin_("--set " + in_quotes(assignment)), rank_(rank) {
    const std::size_t equals = assignment.find('=');
    if (equals == std::string::npos) fail("write KEY=VALUE, as in domain.x.cells=400");
    std::string key(trim(assignment.substr(0, equals)));
    replace_all(key, "[", ".");
    replace_all(key, "]", "");
    for (std::size_t start = 0; start <= key.size(); start += path_.back().size() + 1) {
      path_.push_back(key.substr(start, key.find('.', start) - start));
      if (path_.back().empty() || path_.size() > max_path_length) {
        fail("the key is not a path such as initial.0.knudsen");
      }
    }
    const std::string text(trim(assignment.substr(equals + 1)));
    if (text.empty()) fail("the value is missing; `null` removes a key");
    const bool is_text =
        path_.back() == "name" || path_.back() == "start_from" || path_.back() == "mesh";
    value_ = is_text && text != "null" && text[0] != '"' && text[0] != '\''
                 ? Node{.kind = Node::Kind::scalar, .text = text}
                 : parse_document(text, origin_);
    set_rank(value_, rank);
  }

  void apply(Node& node, std::size_t depth) const {
    const std::string& part = path_[depth];
    expand_short_form(node, depth < 2 ? "" : path_[depth - 2], as_index(part).has_value());
    if (node.kind == Node::Kind::scalar) {
      fail(fmt::format("{} is a single value, with no {} inside it", in_quotes(path_[depth - 1]),
                       in_quotes(part)));
    }
    Node* child = node.kind == Node::Kind::map ? node.find(part) : find_item(node, part);
    if (child == nullptr && node.kind == Node::Kind::list && !as_index(part)) {
      if (node.children.size() != 1 || node.children[0].kind != Node::Kind::map) {
        fail(fmt::format("{} is a list; put an entry's number, from 0, or its name before {}",
                         in_quotes(path_[depth - 1]), in_quotes(part)));
      }
      apply(node.children[0], depth);
      return;
    }
    const bool removes = value_.kind == Node::Kind::empty;
    if (child == nullptr) {
      if (removes) fail(fmt::format("there is no {} to remove", in_quotes(part)));
      child = &node.children.emplace_back(
          Node{.key = node.kind == Node::Kind::map ? part : "", .rank = rank_});
    }
    if (depth + 1 < path_.size()) {
      apply(*child, depth + 1);
    } else if (removes) {
      node.children.erase(node.children.begin() + (child - node.children.data()));
    } else {
      std::string key = std::move(child->key);
      *child = value_;
      child->key = std::move(key);
    }
  }

 private:
  [[noreturn]] void fail(const std::string& what) const {
    throw InputError(fmt::format("{}: {}", origin_, what));
  }

  /// By number or by name. The number just past the end adds an entry.
  Node* find_item(Node& list, const std::string& part) const {
    if (const auto index = as_index(part)) {
      if (*index > list.children.size()) {
        fail(fmt::format("there is no entry {}; the list has {}, numbered from 0", *index,
                         list.children.size()));
      }
      return *index < list.children.size() ? &list.children[*index] : nullptr;
    }
    const auto named = std::ranges::find_if(list.children, [&part](const Node& item) {
      const Node* name = item.find("name");
      return name != nullptr && name->text == part;
    });
    return named == list.children.end() ? nullptr : &*named;
  }

  std::string origin_;
  int rank_;
  std::vector<std::string> path_;
  Node value_;
};

}  // namespace

void apply_override(Node& root, const std::string& assignment, int rank) {
  Override(assignment, rank).apply(root, 0);
}

}  // namespace rarefy::input
