#include "locators/anfis/learning.hpp"

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>

namespace bewley {
namespace {

using Bell = Anfis::Bell;

// The bells are evenly spaced, and neighbours cross at one half.
void initialise_bells(Anfis& model, std::size_t functions) {
  const double spacing = 1 / std::max(1.0, static_cast<double>(functions) - 1);
  std::size_t rules = 1;
  for (Anfis::Input& input : model.inputs) {
    input.bells.clear();
    for (std::size_t k = 0; k < functions; ++k)
      input.bells.push_back({spacing / 2, 2, spacing * static_cast<double>(k)});
    rules *= functions;
  }
  model.rules.assign(rules, std::vector<double>(model.inputs.size() + 1));
}

// Fits each rule as the linear model `plane` plus a deviation. Returns the minimised cost.
double fit_consequents(Anfis& model, std::span<const Example> examples,
                       const std::vector<double>& plane, double smoothing) {
  std::ranges::fill(model.rules, plane);
  const std::size_t inputs = model.inputs.size();
  const auto unknowns = static_cast<Eigen::Index>(model.rules.size() * (inputs + 1));
  Eigen::MatrixXd design(unknowns, std::ssize(examples));
  Eigen::VectorXd rest(std::ssize(examples));
  Eigen::Index column = 0;
  for (const auto& [values, target] : examples) {
    Eigen::Index row = 0;
    for (const double strength : model.strengths(values)) {
      for (std::size_t k = 0; k < inputs; ++k)
        design(row++, column) = strength * model.inputs[k].scaled(values[k]);
      design(row++, column) = strength;
    }
    rest[column++] = target - model.consequent(0, values);
  }
  const double weight = smoothing * static_cast<double>(examples.size());
  Eigen::MatrixXd normal = weight * Eigen::MatrixXd::Identity(unknowns, unknowns);
  normal.selfadjointView<Eigen::Lower>().rankUpdate(design);
  const Eigen::VectorXd deviations = normal.ldlt().solve(design * rest);
  const double* deviation = deviations.data();
  for (std::vector<double>& rule : model.rules) {
    for (double& coefficient : rule) coefficient += *deviation++;
  }
  return (design.transpose() * deviations - rest).squaredNorm() + weight * deviations.squaredNorm();
}

// Jang's rule: the step grows after four falls in error, and shrinks after two oscillations.
double adapt(double step, const std::vector<double>& errors) {
  if (errors.size() < 5) return step;
  const auto fell = [&errors](std::size_t back) {
    return errors[errors.size() - 1 - back] < errors[errors.size() - 2 - back];
  };
  if (fell(0) && fell(1) && fell(2) && fell(3)) return step * 1.1;
  return fell(0) && !fell(1) && fell(2) && !fell(3) ? step * 0.9 : step;
}

void descend(Anfis& model, const std::vector<std::vector<Bell>>& gradient, double step) {
  double size = 0;
  for (const std::vector<Bell>& bells : gradient) {
    for (const auto& [width, slope, centre] : bells)
      size = std::hypot(size, std::hypot(width, slope, centre));
  }
  if (!(size > 0)) return;
  constexpr double narrowest = 1e-3;
  constexpr double flattest = 0.6;  // Above a half, a bell is smooth at its centre.
  for (std::size_t input = 0; input < gradient.size(); ++input) {
    for (std::size_t k = 0; k < gradient[input].size(); ++k) {
      Bell& bell = model.inputs[input].bells[k];
      const auto& [width, slope, centre] = gradient[input][k];
      bell = {std::max(narrowest, bell.width - step * width / size),
              std::max(flattest, bell.slope - step * slope / size),
              bell.centre - step * centre / size};
    }
  }
}

}  // namespace

double squared_error(const Anfis& model, std::span<const Example> examples) {
  double sum = 0;
  for (const auto& [values, target] : examples) sum += std::pow(model.predict(values) - target, 2);
  return sum;
}

// The derivative of the output by the logarithm of a bell is the sum, over that bell's rules, of
// strength (consequent - output).
std::vector<std::vector<Bell>> bell_gradient(const Anfis& model,
                                             std::span<const Example> examples) {
  std::vector<std::vector<Bell>> gradient;
  gradient.reserve(model.inputs.size());
  for (const Anfis::Input& input : model.inputs) gradient.emplace_back(input.bells.size());
  for (const auto& [values, target] : examples) {
    std::vector<double> by_rule = model.strengths(values);
    const double output = model.predict(values);
    for (std::size_t rule = 0; rule < by_rule.size(); ++rule)
      by_rule[rule] *= 2 * (output - target) * (model.consequent(rule, values) - output);
    std::size_t stride = by_rule.size();
    for (std::size_t input = 0; input < model.inputs.size(); ++input) {
      const std::vector<Bell>& bells = model.inputs[input].bells;
      stride /= bells.size();
      std::vector<double> by_bell(bells.size());
      for (std::size_t rule = 0; rule < by_rule.size(); ++rule)
        by_bell[rule / stride % bells.size()] += by_rule[rule];
      const double x = model.inputs[input].scaled(values[input]);
      for (std::size_t k = 0; k < bells.size(); ++k) {
        const auto& [width, slope, centre] = bells[k];
        if (x == centre) continue;
        const double common = 2 * by_bell[k] * (1 - bells[k].at(x));
        gradient[input][k].width += common * slope / width;
        gradient[input][k].slope -= common * std::log(std::abs((x - centre) / width));
        gradient[input][k].centre += common * slope / (x - centre);
      }
    }
  }
  return gradient;
}

Anfis learn(Anfis model, std::span<const Example> examples, const Learning& learning) {
  constexpr double for_equal_inputs = 1e-12;
  initialise_bells(model, 1);
  fit_consequents(model, examples, std::vector<double>(model.inputs.size() + 1), for_equal_inputs);
  if (learning.functions == 1) return model;
  const std::vector<double> plane = model.rules[0];
  initialise_bells(model, learning.functions);
  Anfis best;
  std::vector<double> errors;
  double least = HUGE_VAL;
  double step = 0.01;
  for (std::size_t epoch = 0; epoch < learning.epochs; ++epoch) {
    errors.push_back(fit_consequents(model, examples, plane, learning.smoothing));
    if (epoch == 0 || errors.back() < least) {
      least = errors.back();
      best = model;
    }
    step = adapt(step, errors);
    descend(model, bell_gradient(model, examples), step);
  }
  return best;
}

}  // namespace bewley
