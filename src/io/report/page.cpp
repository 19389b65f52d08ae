#include "io/report/page.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/output/atomic_file.hpp"
#include "io/report/markup.hpp"

namespace rarefy {
namespace {

constexpr const char* page_style = R"(
body { max-width: 1010px; margin: 0 auto; padding: 24px 16px; background: #fff; color: #1b1f24;
       font: 15px/1.5 system-ui, Helvetica, Arial, sans-serif; overflow-wrap: anywhere; }
h1 { margin: 0; font-size: 26px; }
h2 { margin: 32px 0 12px; border-bottom: 1px solid #d5d9de; font-size: 19px; break-after: avoid; }
.good, .bad { margin: 4px 0 16px; font-weight: 600; }
.good { color: #14703c; }
.bad { color: #b3261e; }
.alarming { padding: 10px 12px 10px 32px; border-left: 4px solid #d98e04; background: #fff7e6; }
dl { display: grid; grid-template-columns: repeat(auto-fill, minmax(230px, 1fr)); gap: 10px 20px; }
dt, figcaption, footer { color: #565e68; font-size: 13px; }
dd { margin: 0; }
.wide { margin: 12px 0; overflow-x: auto; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; overflow-wrap: normal; }
th, td { padding: 4px 12px; border-bottom: 1px solid #e3e6ea; text-align: right; }
th { border-color: #1b1f24; vertical-align: bottom; }
td { white-space: nowrap; }
th:first-child, td:first-child { padding-left: 0; text-align: left; }
figure { display: inline-block; width: 480px; max-width: 100%; margin: 0 10px 14px 0;
         vertical-align: top; break-inside: avoid; }
figure svg { display: block; max-width: 100%; height: auto; }
figcaption { text-align: center; }
a { color: #0b62a4; }
pre { padding: 12px; background: #f4f6f8; font-size: 13px; white-space: pre-wrap; }
footer { margin-top: 32px; }
)";

std::string safe_file_name(const std::string& name) {
  std::string safe = name.substr(0, 80);
  const auto unsafe = [](char c) {
    return !(c >= 'a' && c <= 'z') && !(c >= 'A' && c <= 'Z') && !(c >= '0' && c <= '9') &&
           c != '_';
  };
  std::replace_if(safe.begin(), safe.end(), unsafe, '_');
  return safe;
}

std::string html_row(const Page::Row& row, const char* tag) {
  std::string html = "<tr>";
  for (const std::string& cell : row)
    html += fmt::format("<{0}>{1}</{0}>", tag, escape_markup(cell));
  return html + "</tr>\n";
}

}  // namespace

Page::Page(std::string title, const std::string& status, bool good)
    : title_(std::move(title)),
      body_(fmt::format("<h1>{}</h1>\n<p class=\"{}\">{}</p>\n", escape_markup(title_),
                        good ? "good" : "bad", escape_markup(status))) {}

void Page::heading(const std::string& text) {
  body_ += fmt::format("<h2>{}</h2>\n", escape_markup(text));
}

void Page::paragraph(const std::string& text) {
  body_ += fmt::format("<p>{}</p>\n", escape_markup(text));
}

void Page::list(const std::string& title, const std::vector<std::string>& items, bool alarming) {
  if (items.empty()) return;
  heading(title);
  body_ += alarming ? "<ul class=\"alarming\">\n" : "<ul>\n";
  for (const std::string& item : items) body_ += fmt::format("<li>{}</li>\n", escape_markup(item));
  body_ += "</ul>\n";
}

void Page::facts(const std::vector<std::pair<std::string, std::string>>& facts) {
  body_ += "<dl>\n";
  for (const auto& [name, value] : facts) {
    body_ += fmt::format("<div><dt>{}</dt><dd>{}</dd></div>\n", escape_markup(name),
                         escape_markup(value));
  }
  body_ += "</dl>\n";
}

void Page::table(const Row& header, const std::vector<Row>& rows) {
  body_ += "<div class=\"wide\"><table>\n";
  body_ += html_row(header, "th");
  for (const Row& row : rows) body_ += html_row(row, "td");
  body_ += "</table></div>\n";
}

void Page::figure(const std::string& name, std::string svg, const std::string& caption) {
  std::string path = fmt::format("plots/{}.svg", safe_file_name(name));
  const auto taken = [&](const auto& plot) { return plot.first == path; };
  for (int copy = 2; std::any_of(plots_.begin(), plots_.end(), taken); ++copy) {
    path = fmt::format("plots/{}-{}.svg", safe_file_name(name), copy);
  }
  body_ += fmt::format("<figure>{}<figcaption>{} <a href=\"{}\">SVG</a></figcaption></figure>\n",
                       svg, escape_markup(caption), path);
  plots_.emplace_back(path, std::move(svg));
}

void Page::listing(const std::string& title, const std::string& text) {
  if (text.empty()) return;
  heading(title);
  body_ += fmt::format("<pre>{}</pre>\n", escape_markup(text));
}

std::vector<std::filesystem::path> Page::write(const std::filesystem::path& folder) const {
  std::vector<std::filesystem::path> written;
  make_folder(plots_.empty() ? folder : folder / "plots");
  for (const auto& [path, svg] : plots_) write_file(folder / written.emplace_back(path), svg);
  write_file(folder / written.emplace_back("report.html"),
             fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>{}</title>
<style>{}</style>
</head>
<body>
{}<footer>Made by rarefy {}.</footer>
</body>
</html>
)",
                         escape_markup(title_), page_style, body_, RAREFY_VERSION));
  return written;
}

}  // namespace rarefy
