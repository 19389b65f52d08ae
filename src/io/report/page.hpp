#pragma once

#include <filesystem>
#include <string>
#include <utility>
#include <vector>

namespace rarefy {

/// A self-contained HTML page with no scripts. Every string but a plot's SVG is plain text.
class Page {
 public:
  using Row = std::vector<std::string>;

  /// `status` stands under the title, in green if `good` and in red if not.
  Page(std::string title, const std::string& status, bool good);

  void heading(const std::string& text);
  void paragraph(const std::string& text);
  /// Under its own heading; nothing if there are no items.
  void list(const std::string& title, const std::vector<std::string>& items, bool alarming);
  /// Pairs of a name and a value.
  void facts(const std::vector<std::pair<std::string, std::string>>& facts);
  void table(const Row& header, const std::vector<Row>& rows);
  /// Inline, and also saved as plots/NAME.svg, with the name made safe and unique.
  void figure(const std::string& name, std::string svg, const std::string& caption = "");
  void listing(const std::string& title, const std::string& text);

  /// Writes report.html and the plots. Returns their paths, relative to the folder.
  [[nodiscard]] std::vector<std::filesystem::path> write(const std::filesystem::path& folder) const;

 private:
  std::string title_;
  std::string body_;
  std::vector<std::pair<std::string, std::string>> plots_;  ///< path and text
};

}  // namespace rarefy
