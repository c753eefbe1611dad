#include "reports/pages/drawing_json.hpp"

#include <fmt/format.h>

#include <array>
#include <charconv>
#include <cmath>

#include "reports/figures/figure.hpp"
#include "reports/pages/traces.hpp"

namespace bewley {
namespace {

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
  constexpr std::array styles{"line", "dashed", "thick", "points", "marks"};
  return fmt::format(R"({{"name":{},"style":"{}","colour":"{}","x":{},"y":{}}})", json(series.name),
                     styles.at(static_cast<std::size_t>(series.style)),
                     palette_colour(series.colour), json(series.x), json(series.y));
}

}  // namespace

std::string drawing_json(const Figure& figure) {
  return fmt::format(R"({{"x":{},"y":{},"square":{},"series":{}}})", json(figure.x), json(figure.y),
                     figure.is_square,
                     json_list(figure.series, [](const Series& series) { return json(series); }));
}

std::string drawing_json(const Traces& traces) {
  const auto curve = [&traces](const Traces::Curve& each) {
    return fmt::format(R"({{"name":{},"colour":"{}","values":{}}})", json(each.name),
                       palette_colour(static_cast<std::size_t>(&each - traces.curves.data())),
                       json(each.values));
  };
  const auto mark = [](const auto& each) {
    return fmt::format("[{},{}]", json(each.first), json(each.second, 12));
  };
  return fmt::format(R"({{"group":{},"label":{},"time":{},"curves":{},"marks":{}}})",
                     json(traces.group), json(traces.label), json(traces.milliseconds, 12),
                     json_list(traces.curves, curve), json_list(traces.marks, mark));
}

}  // namespace bewley
