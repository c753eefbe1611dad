#include "atp/cards/curves.hpp"

#include <algorithm>

#include "records/base/strings.hpp"

namespace bewley::deck {

bool ends_table(const Card& card) {
  const std::string_view text = trim(card.text());
  return fortran_number(text.substr(0, text.find_first_of(" ,"))) == 9999;
}

std::vector<Curve::Point> read_points(Builder& builder, const Card& owner, std::size_t width,
                                      std::string_view drive) {
  const Columns current_field{1, width, "the current", 1};
  const Columns drive_field{width + 1, 2 * width, drive, 2};
  std::vector<Curve::Point> points;
  std::vector<Curve::Point> mirrored;
  const Card* card = nullptr;
  while (card = &builder.next(owner, "a card 9999 to end its table"), !ends_table(*card)) {
    const Curve::Point point{card->number(drive_field), card->number(current_field)};
    if (points.empty() && point.drive <= 0 && point.current <= 0) {
      if (point.drive < 0) mirrored.insert(mirrored.begin(), {-point.drive, -point.current});
      continue;
    }
    const Curve::Point last = points.empty() ? Curve::Point{} : points.back();
    constexpr std::string_view rule = "it must rise from point to point";
    if (point.current <= last.current) card->refuse(current_field, rule);
    if (point.drive <= last.drive) card->refuse(drive_field, rule);
    points.push_back(point);
  }
  if (card->contains("SINGLE FLASH")) builder.findings->unsupported(*card, "SINGLE FLASH");
  const auto is_same = [](const Curve::Point& one, const Curve::Point& other) {
    return one.drive == other.drive && one.current == other.current;
  };
  if (!mirrored.empty() && !std::ranges::equal(mirrored, points, is_same))
    builder.findings->unsupported(owner, "a curve that differs between its two polarities");
  return points;
}

SaturableCoil SaturableCoil::read(Builder& builder, const Card& card, bool is_wide) {
  SaturableCoil coil;
  coil.steady.current = builder.number(card, branch_field(0, "the steady current", is_wide));
  const Columns flux = branch_field(1, "the steady flux", is_wide);
  coil.steady.drive = builder.number(card, flux);
  if (coil.steady.current < 0 || (coil.steady.current > 0 && coil.steady.drive <= 0))
    card.refuse(flux, "it and the steady current must be above zero");
  coil.points = read_points(builder, card, 16, "the flux");
  return coil;
}

void SaturableCoil::place(Builder& builder, const Terminals& terminals) const {
  if (points.empty()) return;
  Circuit& circuit = builder.circuit();
  const PartIndex part = builder.add_part("coil", terminals);
  const std::size_t inductor = circuit.inductors.size();
  const Curve curve = Curve::through(points);
  double slope = curve.first_slope();
  if (points.size() == 1) {
    circuit.add_series(part, builder.port(terminals), 0, 1 / slope);
  } else {
    // Without a steady current, ATP's phasor solution omits the coil. This factor has that effect.
    constexpr double negligible = 1e-7;
    if (builder.stepping == SteppingMode::atp)
      slope = steady.current > 0 ? steady.current / steady.drive : negligible * slope;
    circuit.add_nonlinear_inductor(part, builder.port(terminals), curve, slope)
        .is_pseudo_nonlinear = is_pseudo && builder.stepping == SteppingMode::atp;
  }
  builder.register_branch(
      terminals, part,
      points.size() == 1 ? OutputGroup::branch_current : OutputGroup::nonlinear_current);
  builder.initial_readers.emplace(terminals.label() + " coil", [=, &circuit](const Card& card) {
    const double current = card.number({15, 29, "the initial current", 4});
    double flux = card.number({30, 44, "the initial flux", 5});
    for (const Curve::Segment& segment :
         flux == 0 ? curve.segments : std::vector<Curve::Segment>{}) {
      if (segment.current(segment.from) < std::abs(current))
        flux = std::copysign((std::abs(current) - segment.offset) / segment.coefficient, current);
    }
    circuit.initial.inductor_currents.push_back({inductor, flux * slope});
  });
}

}  // namespace bewley::deck
