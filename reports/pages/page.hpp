// One self-contained HTML file that needs no network. All input is escaped as text.
// Chart.js draws the figures and dygraphs the waveforms; both are copied into the file.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "reports/figures/figure.hpp"
#include "reports/tables/text_table.hpp"

namespace bewley {

/// Curves against one time axis, which the reader can zoom.
struct Traces {
  struct Curve {
    std::string name;
    std::vector<double> values;
    bool is_overlay = false;  ///< It is drawn black and dashed, over the others.
  };

  std::string title;
  std::string group;  ///< Traces of one group zoom together.
  std::string label;
  std::vector<double> milliseconds;
  std::vector<Curve> curves;
  std::vector<std::pair<std::string, double>> marks;  ///< Named times.
};

struct HeatMap {
  std::string title;
  Scale x;  ///< With names.
  Scale y;
  std::vector<double> values;           ///< [y, x]; NaN where there is none.
  std::vector<double> located_percent;  ///< Of the faults in each cell, without the guesses.
};

class Page {
 public:
  explicit Page(std::string title) : title_(std::move(title)) {}

  void add_heading(std::string_view text);
  void add_subheading(std::string_view text);
  void add_paragraph(std::string_view text);
  /// Keeps the line breaks and spaces of the text.
  void add_listing(std::string_view text, std::string_view folded_under = "");
  void add(std::string_view title, const TextTable& table, bool is_folded = false);
  /// The first cell of each row links to a page beside this one, unless its link is empty.
  void add_linked(const TextTable& table, std::span<const std::string> links);
  void add(const Figure& figure);
  void add(const Traces& traces);
  void add(const HeatMap& map);

  [[nodiscard]] std::string html() const;

 private:
  void add_drawing(std::string_view kind, std::string_view title, const std::string& data);

  std::string title_;
  std::string contents_;
  std::string body_;
  std::size_t headings_ = 0;
  bool has_figures_ = false;
  bool has_traces_ = false;
};

}  // namespace bewley
