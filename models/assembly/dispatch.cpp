#include "models/assembly/dispatch.hpp"

#include "models/assembly/limits.hpp"

namespace bewley {

Dispatch Dispatch::read(const Field& field, const Context& context) {
  const Field flow = field["flow"];
  static_cast<void>(context.angular_frequency(flow));
  Dispatch dispatch{flow.choice<FlowType>(
      {{"slack", FlowType::slack}, {"pv", FlowType::pv}, {"pq", FlowType::pq}})};
  if (dispatch.type != FlowType::pq || field.find("voltage")) {
    const Field voltage = field["voltage"];
    dispatch.voltage = voltage.line_voltage(Sign::positive);
    if (voltage.quantity().dimension == Dimension::per_unit)
      dispatch.per_unit_voltage = voltage.quantity().value.real();
  }
  dispatch.angle = field.find_real("angle", Dimension::angle, Sign::any).value_or(0);
  if (dispatch.type != FlowType::slack || field.find("power"))
    dispatch.power = field["power"].real(Dimension::power, Sign::any);
  dispatch.power.imag(field.find_real("reactive_power", Dimension::power, Sign::any).value_or(0));
  if (const auto limits = field.find("reactive_limits"))
    dispatch.reactive_limits = read_limits(*limits, Dimension::power);
  if (const auto bus = field.find("regulates")) {
    if (dispatch.type == FlowType::slack) bus->refuse("a slack holds the voltage of its own bus");
    dispatch.regulated = bus->reference();
  }
  return dispatch;
}

Rating Rating::read(const Field& field) {
  const double power = field["rating"].real(Dimension::power, Sign::positive);
  if (!field.find("rated_voltage") && field.base().voltage > 0)
    return {power, field.base().voltage};
  return {power, field["rated_voltage"].real(Dimension::voltage, Sign::positive)};
}

}  // namespace bewley
