#include "reports/pages/page.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "records/base/version.hpp"
#include "reports/pages/assets.hpp"

namespace bewley {
namespace {

constexpr std::size_t most_rows = 2000;

std::string escaped(std::string_view text) {
  std::string safe;
  for (const char letter : text) {
    if (std::string_view("<>&\"'").find(letter) == std::string_view::npos) {
      safe += letter;
    } else {
      safe += fmt::format("&#{};", int{letter});
    }
  }
  return safe;
}

std::string row_of(const TextTable& table, const TextTable::Row& row, std::string_view tag,
                   const std::string& link = "") {
  if (std::ranges::all_of(row, &std::string::empty)) return "";
  std::string text = "<tr>";
  for (std::size_t k = 0; k < row.size(); ++k)
    text += fmt::format("<{}{}>{}", tag, table.is_text[k] ? " class=text" : "",
                        k > 0 || link.empty() ? escaped(row[k])
                                              : fmt::format("<a href=\"./{}\">{}</a>",
                                                            escaped(link), escaped(row[k])));
  return text + '\n';
}

std::string row_of(const std::vector<TextTable::Group>& groups) {
  std::string text;
  std::size_t column = 0;
  for (const auto& [title, first, end] : groups) {
    if (first > column) text += fmt::format("<th colspan={}>", first - column);
    text += fmt::format("<th colspan={} class=group>{}", end - first, escaped(title));
    column = end;
  }
  return text.empty() ? text : "<tr>" + text + '\n';
}

// A JSON string that cannot close the <script> element around it.
std::string json(std::string_view text) {
  std::string safe = "\"";
  for (const char letter : text) {
    const bool is_plain = static_cast<unsigned char>(letter) >= ' ' && letter != '<' &&
                          letter != '"' && letter != '\\';
    safe += is_plain ? std::string(1, letter) : fmt::format("\\u{:04x}", int{letter});
  }
  return safe + '"';
}

std::string json(std::optional<double> value, int digits = 6) {
  if (!value || !std::isfinite(*value)) return "null";
  std::array<char, 32> text{};
  return {text.data(),
          std::to_chars(text.begin(), text.end(), *value, std::chars_format::general, digits).ptr};
}

template <class Items, class Write>
std::string json_list(const Items& items, const Write& write) {
  std::string text = "[";
  for (const auto& item : items) (text += text.size() > 1 ? "," : "") += write(item);
  return text + ']';
}

std::string json(const std::vector<double>& values, int digits = 6) {
  return json_list(values, [digits](double value) { return json(value, digits); });
}

std::string json(const Scale& scale) {
  return fmt::format(R"({{"label":{},"log":{},"reversed":{},"least":{},"most":{},"names":{}}})",
                     json(scale.label), scale.is_logarithmic, scale.is_reversed, json(scale.least),
                     json(scale.most),
                     json_list(scale.names, [](const std::string& name) { return json(name); }));
}

std::string json(const Series& series) {
  constexpr std::array styles{"line", "dashed", "thick",  "points", "marks",
                              "line", "line",   "points", "line"};
  return fmt::format(R"({{"name":{},"style":"{}","colour":"{}","x":{},"y":{}}})", json(series.name),
                     styles.at(static_cast<std::size_t>(series.style)),
                     palette_colour(series.colour), json(series.x), json(series.y));
}

std::string json(const Figure& figure) {
  return fmt::format(R"({{"x":{},"y":{},"square":{},"series":{}}})", json(figure.x), json(figure.y),
                     figure.is_square,
                     json_list(figure.series, [](const Series& series) { return json(series); }));
}

std::string json(const Traces& traces) {
  const auto curve = [&traces](const Traces::Curve& each) {
    return fmt::format(R"({{"name":{},"colour":"{}","dashed":{},"values":{}}})", json(each.name),
                       each.is_overlay
                           ? "#000"
                           : palette_colour(static_cast<std::size_t>(&each - traces.curves.data())),
                       each.is_overlay, json(each.values));
  };
  const auto mark = [](const auto& each) {
    return fmt::format("[{},{}]", json(each.first), json(each.second, 12));
  };
  return fmt::format(R"({{"group":{},"label":{},"time":{},"curves":{},"marks":{}}})",
                     json(traces.group), json(traces.label), json(traces.milliseconds, 12),
                     json_list(traces.curves, curve), json_list(traces.marks, mark));
}

}  // namespace

void Page::add_heading(std::string_view text) {
  contents_ += fmt::format("<a href=\"#part{}\">{}</a>\n", ++headings_, escaped(text));
  body_ += fmt::format("<h2 id=part{}>{}</h2>\n", headings_, escaped(text));
}

void Page::add_subheading(std::string_view text) { body_ += "<h3>" + escaped(text) + "</h3>\n"; }

void Page::add_paragraph(std::string_view text) { body_ += "<p>" + escaped(text) + "</p>\n"; }

void Page::add_listing(std::string_view text, std::string_view folded_under) {
  const std::string listing = "<pre>" + escaped(text) + "</pre>";
  body_ += folded_under.empty() ? listing
                                : fmt::format("<details><summary>{}</summary>{}</details>\n",
                                              escaped(folded_under), listing);
}

void Page::add(std::string_view title, const TextTable& table, bool is_folded) {
  body_ += is_folded ? fmt::format("<details><summary>{}</summary>", escaped(title))
                     : fmt::format("<div class=table>{}",
                                   title.empty() ? "" : "<h3>" + escaped(title) + "</h3>");
  body_ += "<table><thead>" + row_of(table.groups);
  for (const TextTable::Row& row : table.headings) body_ += row_of(table, row, "th");
  body_ += "<tbody>";
  for (std::size_t k = 0; k < std::min(most_rows, table.rows.size()); ++k)
    body_ += row_of(table, table.rows[k], "td");
  body_ += "</table>";
  if (!table.note.empty()) add_paragraph(table.note);
  if (table.rows.size() > most_rows)
    add_paragraph(fmt::format("And {} more rows.", table.rows.size() - most_rows));
  body_ += is_folded ? "</details>\n" : "</div>\n";
}

void Page::add_linked(const TextTable& table, std::span<const std::string> links) {
  body_ += "<div class=table><table><thead>";
  for (const TextTable::Row& row : table.headings) body_ += row_of(table, row, "th");
  body_ += "<tbody>";
  for (std::size_t k = 0; k < table.rows.size(); ++k)
    body_ += row_of(table, table.rows[k], "td", k < links.size() ? links[k] : "");
  body_ += "</table></div>\n";
}

void Page::add_drawing(std::string_view kind, std::string_view title, const std::string& data) {
  body_ += fmt::format(
      "<figure class={}><figcaption>{}</figcaption><div></div><script "
      "type=\"application/json\">{}</script></figure>\n",
      kind, escaped(title), data);
}

void Page::add(const Figure& figure) {
  has_figures_ = true;
  add_drawing("chart", figure.title, json(figure));
}

void Page::add(const Traces& traces) {
  has_traces_ = true;
  add_drawing("traces", traces.title, json(traces));
}

void Page::add(const HeatMap& map) {
  double largest = 0;
  for (const double value : map.values) largest = std::fmax(largest, value);
  body_ += fmt::format(
      "<figure class=heat><figcaption>{}</figcaption><table><thead><tr><th><th colspan={} "
      "class=key>{}<tr><th class=key>{}",
      escaped(map.title), map.x.names.size(), escaped(map.x.label), escaped(map.y.label));
  for (const std::string& name : map.x.names) body_ += "<th>" + escaped(name);
  body_ += "<tbody>";
  for (std::size_t k = 0; k < map.values.size(); ++k) {
    if (k % map.x.names.size() == 0)
      body_ += "\n<tr><th>" + escaped(map.y.names[k / map.x.names.size()]);
    const double value = map.values[k];
    const double heat = largest > 0 ? value / largest : 0;
    body_ += std::isnan(value) ? "<td>-"
                               : fmt::format("<td style=\"--heat:{:.2f}\">{:.2g}", heat, value);
    if (map.located_percent[k] < 100)
      body_ += fmt::format("<br>[{} %]", share_text(map.located_percent[k], 0));
  }
  body_ += "</table></figure>\n";
}

std::string Page::html() const {
  std::string scripts;
  if (has_figures_) scripts += fmt::format("<script>{}</script>\n", assets::chart_script);
  if (has_traces_) scripts += fmt::format("<script>{}</script>\n", assets::dygraph_script);
  return fmt::format(
      "<!DOCTYPE html>\n<html lang=en><head><meta charset=utf-8>\n"
      "<meta name=viewport content=\"width=device-width,initial-scale=1\">\n"
      "<meta http-equiv=Content-Security-Policy content=\"default-src 'none'; img-src data:; "
      "style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n<link rel=icon href=\"data:,\">\n"
      "<title>{0}</title>\n<style>{1}{2}</style></head>\n<body><h1>{0}</h1>\n<nav>{3}</nav>\n{4}"
      "<footer>Bewley {5}. Drawn with Chart.js and dygraphs, both under the MIT licence.</footer>\n"
      "{6}<script>{7}</script><script>{8}</script></body></html>\n",
      escaped(title_), has_traces_ ? assets::dygraph_style : "", assets::page_style, contents_,
      body_, program_version(), scripts, assets::page_script, assets::save_script);
}

}  // namespace bewley
