#include "records/comtrade/missing.hpp"

#include <algorithm>
#include <cmath>

namespace bewley::comtrade {
namespace {

// A prediction uses this many samples: enough to show the noise, but a small part of a cycle.
constexpr std::ptrdiff_t max_neighbours = 9;
// The prediction is a constant, a straight line or a parabola.
constexpr std::size_t max_terms = 3;
// In counts. A quiet channel may flicker by this much after many equal samples.
constexpr double min_tolerance = 32;
// A channel that is switched off or blocked can jump to a value near zero and stay there. A longer
// run than this is therefore not called missing.
constexpr std::ptrdiff_t longest_gap = 64;

enum class SampleKind { value, gap, undecided };

struct Prediction {
  double value = 0;
  double tolerance = 0;
};

// Extrapolates by one step beyond the first sample. The nth differences are the errors that a
// polynomial of n terms makes on the known samples, so they give the tolerance.
Prediction extrapolate(std::vector<double> differences) {
  Prediction best{differences[0], 0};
  double value = 0;
  for (std::size_t terms = 1; terms <= max_terms && differences.size() > 1; ++terms) {
    value += differences[0];
    double error = 0;
    for (std::size_t k = 0; k + 1 < differences.size(); ++k) {
      differences[k] -= differences[k + 1];
      error = std::max(error, std::abs(differences[k]));
    }
    differences.pop_back();
    if (terms == 1 || 2 * error < best.tolerance) best = {value, 2 * error};
  }
  best.tolerance += min_tolerance;
  return best;
}

class MarkClassifier {
 public:
  MarkClassifier(std::span<const double> stored, double mark, bool is_limit)
      : stored_(stored), mark_(mark), is_limit_(is_limit) {}

  // The run of marks is from `first` up to `end`.
  [[nodiscard]] SampleKind classify(std::ptrdiff_t first, std::ptrdiff_t end) const {
    const std::vector<double> before = neighbours(first - 1, -1);
    const std::vector<double> after = neighbours(end, 1);
    if (is_limit_) return is_clipped(before, after) ? SampleKind::value : SampleKind::gap;
    const int sides = (meets_mark(before) ? 1 : 0) + (meets_mark(after) ? 1 : 0);
    if (sides == 2 || (sides == 1 && end - first == 1 && !before.empty() && !after.empty()))
      return SampleKind::value;
    return sides == 0 && end - first <= longest_gap ? SampleKind::gap : SampleKind::undecided;
  }

 private:
  // The nearest sample comes first.
  [[nodiscard]] std::vector<double> neighbours(std::ptrdiff_t nearest, std::ptrdiff_t step) const {
    std::vector<double> found;
    for (std::ptrdiff_t k = nearest;
         k >= 0 && k < std::ssize(stored_) && std::ssize(found) < max_neighbours; k += step) {
      const double value = stored_[static_cast<std::size_t>(k)];
      if (std::isnan(value) || value == mark_) break;
      found.push_back(value);
    }
    return found;
  }

  // A signal is clipped if it would have passed the limit, or if it swings between the two limits.
  [[nodiscard]] bool reaches_limit(const std::vector<double>& side) const {
    if (side.empty()) return false;
    if (std::abs(side[0] + mark_) <= 1) return true;
    if (side.size() == 1) return side[0] / mark_ > 0.5;
    const Prediction next = extrapolate(side);
    return (mark_ > 0 ? next.value : -next.value) + next.tolerance >= std::abs(mark_);
  }

  // True if the signal would clearly pass the limit, or is too noisy to decide. False if its crest
  // only touches the limit, as when a program has scaled the channel to its peak.
  [[nodiscard]] bool passes_limit(std::vector<double> side) const {
    constexpr double smooth_share = 0.01;
    constexpr double rough_share = 0.25;
    if (side.size() <= max_terms) return true;
    const double trend = side[0] + (side[0] - side[max_terms]) / max_terms;
    side.insert(side.begin(), extrapolate(side).value);
    const Prediction later = extrapolate(side);
    const double uncertainty = later.tolerance / std::abs(mark_);
    if (uncertainty < smooth_share) return later.value / mark_ > 1 + uncertainty;
    return uncertainty > rough_share || trend / mark_ > 1;
  }

  // One side is enough, because a wave's front may jump into the limit.
  [[nodiscard]] bool is_clipped(const std::vector<double>& before,
                                const std::vector<double>& after) const {
    const bool from_before = reaches_limit(before);
    const bool from_after = reaches_limit(after);
    if (from_before == from_after) return from_before;
    return before.empty() || after.empty() || passes_limit(from_before ? before : after);
  }

  [[nodiscard]] bool meets_mark(const std::vector<double>& side) const {
    if (side.empty()) return true;
    const Prediction next = extrapolate(side);
    return std::abs(next.value - mark_) <= next.tolerance;
  }

  std::span<const double> stored_;
  double mark_;
  bool is_limit_;
};

std::vector<double> marks_of(DataFormat format, int revision) {
  if (format == DataFormat::ascii) return {99'999, 999'999};
  if (format == DataFormat::binary32) return {-0x1p31};
  if (format == DataFormat::float32) return {};
  return revision == 1991 ? std::vector{-0x1p15, -1.0} : std::vector{-0x1p15};
}

}  // namespace

void blank_missing_rows(std::span<Channel> channels, DataFormat format, int revision) {
  constexpr std::size_t fewest_channels = 3;
  if (channels.size() < fewest_channels || (format == DataFormat::ascii && revision >= 2013))
    return;
  const std::size_t rows = channels[0].values.size();
  for (const double mark : marks_of(format, revision)) {
    const auto marks_in = [&](std::size_t row) {
      const auto has_mark = [&](const Channel& channel) { return channel.values[row] == mark; };
      return row < rows ? static_cast<std::size_t>(std::ranges::count_if(channels, has_mark)) : 0;
    };
    for (std::size_t first = 0; first < rows && mark != -1; ++first) {
      if (channels[0].values[first] != mark) continue;
      std::size_t end = first;
      while (marks_in(end) == channels.size()) ++end;
      if (end > first && (first == 0 || marks_in(first - 1) == 0) && marks_in(end) == 0) {
        for (Channel& channel : channels)
          std::ranges::fill(std::span(channel.values).subspan(first, end - first), missing);
      }
      first = end;
    }
  }
}

std::vector<MarkReport> blank_missing_samples(std::vector<double>& stored, const Scaling& scaling,
                                              DataFormat format, int revision) {
  const bool has_range = scaling.least < scaling.most;
  std::vector<MarkReport> reports;
  for (const double mark : marks_of(format, revision)) {
    // Recorders of 1991 may state a range such as 0 to 4095 and still store signed numbers.
    if (has_range && mark != -1 && (mark < scaling.least || mark > scaling.most)) {
      std::ranges::replace(stored, mark, missing);
      continue;
    }
    // From 2013 on, a missing sample in a text file is an empty field.
    if (format == DataFormat::ascii && revision >= 2013) continue;
    const bool is_limit = mark > 0 ? !has_range || mark == scaling.most : mark != -1;
    const MarkClassifier classifier(stored, mark, is_limit);
    MarkReport report{mark};
    for (auto run = std::ranges::find(stored, mark); run != stored.end();) {
      const auto end = std::find_if(run, stored.end(), [mark](double v) { return v != mark; });
      const SampleKind kind = classifier.classify(run - stored.begin(), end - stored.begin());
      const auto count = static_cast<std::size_t>(end - run);
      if (kind == SampleKind::gap) std::fill(run, end, missing);
      if (kind == SampleKind::gap && !is_limit) report.missing += count;
      if (kind == SampleKind::undecided) report.undecided += count;
      run = std::find(end, stored.end(), mark);
    }
    if (report.missing + report.undecided > 0) reports.push_back(report);
  }
  return reports;
}

}  // namespace bewley::comtrade
