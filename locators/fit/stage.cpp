#include "locators/fit/stage.hpp"

#include <Eigen/Dense>
#include <algorithm>
#include <unsupported/Eigen/LevenbergMarquardt>

#include "locators/fit/priors.hpp"

namespace bewley::fit {
namespace {

// A round that gains less than this has converged. A cost of 0.5 is one standard deviation.
constexpr double least_gain = 0.1;
// A whitening filter has one tap for so many samples, and at most `most_taps`.
constexpr Eigen::Index rows_per_tap = 16;
constexpr Eigen::Index most_taps = 4;
// The first step of a round changes the unknowns by about this many deviations of their residuals.
constexpr double first_step = 10;

double deviations_off(const Prior& prior, double value) {
  return (value - prior.centre) / prior.deviation;
}

}  // namespace

// The residuals that the optimiser makes small. Its variables are the changes of the unknowns, in
// deviations of their priors. MINPACK knows no bounds, so an unknown is clamped to its own, and is
// held there for a step if the gradient points outwards.
class Stage::Misfit : public Eigen::DenseFunctor<double> {
 public:
  Misfit(Stage& stage, const Candidate& start, const std::vector<Weights>& weights,
         std::vector<std::size_t> adjusted, const Priors& priors)
      : DenseFunctor(static_cast<int>(adjusted.size()), count(weights, adjusted.size())),
        stage_(&stage),
        start_(start),
        weights_(&weights),
        adjusted_(std::move(adjusted)),
        priors_(listed(priors)),
        least_(inputs()),
        most_(inputs()) {
    const auto all = listed(start.values);
    for (Eigen::Index k = 0; const std::size_t index : adjusted_) {
      const Prior& prior = priors_.at(index);
      least_[k] = (prior.least - all.at(index)) / prior.deviation;
      most_[k++] = (prior.most - all.at(index)) / prior.deviation;
    }
  }

  [[nodiscard]] Values values_at(const Eigen::VectorXd& changes) const {
    auto all = listed(start_.values);
    for (Eigen::Index k = 0; const std::size_t index : adjusted_)
      all.at(index) += changes[k++] * priors_.at(index).deviation;
    return named(all);
  }

  [[nodiscard]] Eigen::VectorXd clamped(const Eigen::VectorXd& changes) const {
    return changes.cwiseMax(least_).cwiseMin(most_);
  }

  int operator()(const Eigen::VectorXd& changes, Eigen::VectorXd& residuals) {
    evaluate(clamped(changes), residuals);
    return 0;
  }

  int df(const Eigen::VectorXd& changes, Eigen::MatrixXd& jacobian) {
    const Eigen::VectorXd gradient = differentiate(changes, jacobian);
    for (Eigen::Index k = 0; k < changes.size(); ++k) {
      if (gradient[k] > 0 ? changes[k] <= least_[k] : changes[k] >= most_[k])
        jacobian.col(k).setZero();
    }
    return 0;
  }

  /// By forward differences. Returns the gradient of the cost.
  Eigen::VectorXd differentiate(const Eigen::VectorXd& changes, Eigen::MatrixXd& jacobian) {
    constexpr double step = 1e-7;
    Eigen::VectorXd base(values());
    Eigen::VectorXd moved(values());
    evaluate(changes, base);
    for (Eigen::Index k = 0; k < changes.size(); ++k) {
      evaluate(changes + step * Eigen::VectorXd::Unit(changes.size(), k), moved);
      jacobian.col(k) = (moved - base) / step;
    }
    return jacobian.transpose() * base;
  }

 private:
  void evaluate(const Eigen::VectorXd& changes, Eigen::VectorXd& residuals) {
    const Values values = values_at(changes);
    Eigen::Index row = 0;
    auto weights = weights_->begin();
    for (ForwardModel& model : stage_->models_) {
      weights->apply(model.residual(start_.hypothesis, values),
                     residuals.segment(row, weights->size()));
      row += (weights++)->size();
    }
    const auto all = listed(values);
    for (const std::size_t index : adjusted_)
      residuals[row++] = deviations_off(priors_.at(index), all.at(index));
    // A step to values that overflow must look like a bad step.
    if (!residuals.allFinite()) residuals.setConstant(std::numeric_limits<float>::max());
  }

  static int count(const std::vector<Weights>& weights, std::size_t unknowns) {
    auto rows = static_cast<Eigen::Index>(unknowns);
    for (const Weights& own : weights) rows += own.size();
    return static_cast<int>(rows);
  }

  Stage* stage_;
  Candidate start_;
  const std::vector<Weights>* weights_;
  std::vector<std::size_t> adjusted_;
  std::array<Prior, unknown_count> priors_;
  Eigen::VectorXd least_;
  Eigen::VectorXd most_;
};

namespace {

std::vector<std::size_t> adjusted_unknowns(Priors priors, const Effort& effort, Model model) {
  if (model == Model::smooth)
    priors.length.deviation = priors.aerial.inductance.deviation =
        priors.ground.inductance.deviation = 0;
  if (effort.holds_place) priors.fault.place.deviation = 0;
  std::vector<std::size_t> indices;
  for (std::size_t index = 0; const Prior& prior : listed(priors)) {
    if (prior.deviation > 0 && (effort.adjusts_all || prior.is_essential > 0))
      indices.push_back(index);
    ++index;
  }
  return indices;
}

// A stroke or an external fault has more unknowns than a fault on the line, so it fits a record
// more easily. Each further unknown therefore adds the cost of two standard deviations.
double complexity_of(const Hypothesis& hypothesis) {
  constexpr double of_unknown = 2;
  const FaultKind& kind = hypothesis.kind;
  return of_unknown * ((hypothesis.is_stroke ? 2 : 0) + (hypothesis.side != Side::on_line ? 1 : 0) +
                       (kind.phases == 2 && kind.is_grounded ? 1 : 0));
}

double cost_of(const Candidate& candidate, const Priors& priors,
               const std::vector<Weights>& weights) {
  const Values& values = candidate.values;
  double cost = complexity_of(candidate.hypothesis);
  for (const Weights& own : weights) cost += own.cost();
  const auto all = listed(values);
  for (std::size_t index = 0; const Prior& prior : listed(priors)) {
    const double value = all.at(index++);
    if (prior.deviation > 0) cost += std::pow(deviations_off(prior, value), 2) / 2;
  }
  return std::isfinite(cost) ? cost : HUGE_VAL;
}

}  // namespace

Stage::Stage(const Problem& problem, const Resolution& resolution) : problem_(&problem) {
  for (std::size_t end = 0; end < problem.ends.size(); ++end)
    models_.emplace_back(problem, View(problem, end, resolution));
}

std::vector<Weights> Stage::weights_of(const Candidate& candidate) {
  std::vector<Weights> all;
  for (ForwardModel& model : models_) {
    const View& view = model.view();
    all.emplace_back(view, model.residual(candidate.hypothesis, candidate.values),
                     std::min(view.samples.rows() / rows_per_tap, most_taps));
  }
  return all;
}

void Stage::judge(Candidate& candidate) { adjust(candidate, {.rounds = 0}); }

void Stage::adjust(Candidate& candidate, const Effort& effort) {
  const Priors priors = priors_of(*problem_, candidate.hypothesis);
  std::vector<Weights> weights = weights_of(candidate);
  candidate.cost = cost_of(candidate, priors, weights);
  for (int round = 0; round < effort.rounds && std::isfinite(candidate.cost); ++round) {
    Misfit misfit(*this, candidate, weights, adjusted_unknowns(priors, effort, problem_->model),
                  priors);
    Eigen::LevenbergMarquardt<Misfit> optimiser(misfit);
    optimiser.setFactor(first_step);
    Eigen::VectorXd changes = misfit.clamped(Eigen::VectorXd::Zero(misfit.inputs()));
    optimiser.minimizeInit(changes);
    const auto cost = [&optimiser] { return std::pow(optimiser.fnorm(), 2) / 2; };
    const double first_cost = cost();
    for (int step = 0; step < effort.steps; ++step) {
      const double before = cost();
      const auto status = optimiser.minimizeOneStep(changes);
      changes = misfit.clamped(changes);
      if (status != Eigen::LevenbergMarquardtSpace::Running || before - cost() < least_gain / 4)
        break;
    }
    const double gain = first_cost - cost();
    candidate.values = misfit.values_at(changes);
    weights = weights_of(candidate);
    candidate.cost = cost_of(candidate, priors, weights);
    if (!(gain > least_gain)) break;
  }
}

void Stage::scale_sources(Candidate& candidate) {
  const bool lacks_voltage = !problem_->has(problem_->reference, voltages);
  if (!lacks_voltage && !candidate.hypothesis.is_stroke) return;
  ForwardModel& model = models_.front();
  const View& view = model.view();
  const Weights weights(view, {view.samples}, 0);
  const auto weighted = [&weights](const Channels& channels) {
    Eigen::VectorXd values(weights.size());
    weights.apply({channels}, values);
    return values;
  };
  FaultUnknowns<double>& fault = candidate.values.fault;
  const auto simulated = [&](double angle, double charge) {
    Values values = candidate.values;
    values.fault.voltage_angle += angle;
    values.fault.charge = charge;
    return weighted(model.simulate(candidate.hypothesis, values));
  };
  // A part that is absent gets the factor 0.
  Eigen::MatrixXd parts = Eigen::MatrixXd::Zero(weights.size(), 3);
  const Eigen::VectorXd steady = simulated(0, 0);
  if (candidate.hypothesis.is_stroke) parts.col(0) = simulated(0, 1) - steady;
  if (lacks_voltage) parts.rightCols<2>() << steady, simulated(full_turn / 4, 0);
  Eigen::VectorXd wanted = weighted(view.samples);
  if (!lacks_voltage) wanted -= steady;
  const Eigen::Vector3d factors = parts.colPivHouseholderQr().solve(wanted);
  fault.charge = factors[0];
  if (!lacks_voltage) return;
  fault.voltage_angle += std::atan2(factors[2], factors[1]);
  if (!problem_->network) fault.voltage_size += std::log(std::hypot(factors[1], factors[2]));
}

// The bounds are left out, since a value at a bound may still lie further inside. An unknown that
// was held adds the shift of the distance that an error of one deviation in it would cause.
double Stage::deviation(const Candidate& candidate) {
  const Priors priors = priors_of(*problem_, candidate.hypothesis);
  std::vector<Weights> weights = weights_of(candidate);
  for (Weights& own : weights) own.allow_for_noise();
  std::vector<std::size_t> unknowns = adjusted_unknowns(priors, {}, problem_->model);
  const Eigen::Index adjusted = std::ssize(unknowns);
  std::ranges::set_difference(adjusted_unknowns(priors, {}, Model::sources), std::vector(unknowns),
                              std::back_inserter(unknowns));
  const Eigen::Index held = std::ssize(unknowns) - adjusted;
  Misfit misfit(*this, candidate, weights, unknowns, priors);
  Eigen::MatrixXd jacobian(misfit.values(), misfit.inputs());
  misfit.differentiate(Eigen::VectorXd::Zero(misfit.inputs()), jacobian);
  Eigen::VectorXd gradient(misfit.inputs());
  for (Eigen::Index k = 0; k < gradient.size(); ++k) {
    const Values moved = misfit.values_at(Eigen::VectorXd::Unit(gradient.size(), k));
    const Values& own = candidate.values;
    gradient[k] =
        moved.fault.place - own.fault.place + own.fault.place * (moved.length - own.length);
  }
  const Eigen::MatrixXd normal = jacobian.transpose() * jacobian;
  const Eigen::VectorXd spread =
      normal.topLeftCorner(adjusted, adjusted).ldlt().solve(gradient.head(adjusted));
  const Eigen::VectorXd shifts =
      gradient.tail(held) - normal.bottomLeftCorner(held, adjusted) * spread;
  return std::sqrt(gradient.head(adjusted).dot(spread) + shifts.squaredNorm());
}

Unexplained Stage::unexplained(const Candidate& candidate) {
  Unexplained largest;
  for (ForwardModel& model : models_) {
    const Residual& residual = model.residual(candidate.hypothesis, candidate.values);
    largest.include(unexplained_in(model.view(), residual, problem_->ends[0].frequency));
  }
  return largest;
}

}  // namespace bewley::fit
