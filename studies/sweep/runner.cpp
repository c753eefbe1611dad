#include "studies/sweep/runner.hpp"

#include <tbb/global_control.h>
#include <tbb/info.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <atomic>
#include <mutex>
#include <set>

#include "solver/lanes/kernel.hpp"
#include "solver/transient/driver.hpp"
#include "studies/sweep/job.hpp"
#include "studies/sweep/saved_cases.hpp"

namespace bewley {
namespace {

using Take = std::function<void(CaseResult&)>;

// Collects the results of all threads.
class Collector {
 public:
  Collector(const Workload& workload, const Take& take) : workload_(&workload), take_(&take) {}

  void add(CaseResult done) {
    const std::lock_guard lock(mutex_);
    (*take_)(done);
  }

  void finish(Job& job) {
    const auto finish_one = [&](std::size_t member) {
      if (!workload_->is_done(job.case_number(member))) add(job.finish(member));
    };
    if (job.cases() == 1) {
      finish_one(0);
    } else {
      tbb::this_task_arena::isolate(
          [&] { tbb::parallel_for(std::size_t{0}, job.cases(), finish_one); });
    }
    const std::lock_guard lock(mutex_);
    ++outcome_.simulations;
    for (const auto& [line, fit] : job.fits()) fits_[line].include(fit);
    constexpr std::size_t most_notes = 8;
    for (std::string& note : job.notes()) notes_.insert(std::move(note));
    while (notes_.size() > most_notes) notes_.erase(std::prev(notes_.end()));
  }

  void count(const Workspace& workspace) {
    const std::lock_guard lock(mutex_);
    outcome_.set_up_time += workspace.set_up_time + workspace.models.counts().time;
  }

  StudyOutcome outcome() && {
    outcome_.notes.assign(notes_.begin(), notes_.end());
    for (const auto& [line, fit] : fits_) outcome_.notes.push_back(describe_fit(line, fit));
    return std::move(outcome_);
  }

 private:
  const Workload* workload_;
  const Take* take_;
  std::mutex mutex_;
  StudyOutcome outcome_;
  std::set<std::string> notes_;
  ByName<FitSummary> fits_;
};

// One thread's jobs, which wait until there are enough of one shape to fill the lanes.
class BatchQueue {
 public:
  BatchQueue(std::size_t lanes, Collector& collector) : lanes_(lanes), collector_(&collector) {}

  void add(Job job) {
    if (job.pending_run() == nullptr) {
      collector_->finish(job);
      return;
    }
    auto queue = std::ranges::find_if(queues_, [&job](const Queue& other) {
      return have_same_tape(*other[0].pending_run(), *job.pending_run());
    });
    if (queue == queues_.end()) queue = queues_.emplace(queues_.end());
    queue->push_back(std::move(job));
    if (queue->size() == lanes_ || bytes_of(*queue) > most_bytes_in_lanes) {
      dispatch(queue);
      return;
    }
    std::size_t others = 0;
    for (const Queue& other : queues_) others += &other == &*queue ? 0 : bytes_of(other);
    if (others > most_bytes_waiting || queues_.size() > most_queues) dispatch(queues_.begin());
  }

  void clear() {
    while (!queues_.empty()) dispatch(queues_.begin());
  }

 private:
  using Queue = std::vector<Job>;

  static constexpr std::size_t most_bytes_in_lanes = std::size_t{256} << 20U;
  static constexpr std::size_t most_bytes_waiting = std::size_t{12} << 20U;
  static constexpr std::size_t most_queues = 64;

  static std::size_t bytes_of(const Queue& queue) {
    std::size_t bytes = 0;
    for (const Job& job : queue) bytes += job.sample_bytes();
    return bytes;
  }

  void dispatch(std::vector<Queue>::iterator queue) {
    Queue jobs = std::move(*queue);
    queues_.erase(queue);
    std::vector<Run*> runs;
    runs.reserve(jobs.size());
    for (const Job& job : jobs) runs.push_back(job.pending_run());
    const std::vector<std::exception_ptr> refusals = run_together(runs, lanes_);
    for (std::size_t k = 0; k < jobs.size(); ++k) {
      if (refusals[k]) jobs[k].fail(refusals[k]);
      collector_->finish(jobs[k]);
    }
  }

  std::size_t lanes_;
  Collector* collector_;
  std::vector<Queue> queues_;  ///< The oldest first.
};

void on_threads(std::size_t threads, const std::function<void()>& work) {
  const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, threads);
  tbb::task_arena(static_cast<int>(threads)).execute([&] {
    tbb::parallel_for(
        std::size_t{0}, threads, [&](std::size_t) { work(); }, tbb::simple_partitioner());
  });
}

// The threads take single cases, since no cases share a simulation here.
void score_cases(const Study& study, const Workload& workload, std::size_t threads,
                 Collector& collector) {
  std::vector<std::uint32_t> numbers;
  for (std::size_t index = 0; index < workload.groups(); ++index) {
    const Workload::Group group = workload.group(index);
    for (std::size_t variant = group.first_variant; variant < group.end_variant; ++variant) {
      const std::size_t number = study.sweep.case_number(group.circuit, variant);
      if (!workload.is_done(number)) numbers.push_back(static_cast<std::uint32_t>(number));
    }
  }
  const SavedCases saved(study);
  std::atomic<std::size_t> next{0};
  on_threads(threads, [&] {
    CaseReader reader(study);
    for (std::size_t k = next++; k < numbers.size() && !tbb::is_current_task_group_canceling();
         k = next++)
      collector.add(saved.score(numbers[k], reader));
  });
}

}  // namespace

std::size_t usable_cores() { return static_cast<std::size_t>(tbb::info::default_concurrency()); }

void for_each_on_threads(std::size_t count, std::optional<std::size_t> threads,
                         const std::function<void(std::size_t)>& work) {
  std::atomic<std::size_t> next = 0;
  on_threads(threads.value_or(usable_cores()), [&] {
    for (std::size_t k = next++; k < count; k = next++) work(k);
  });
}

StudyOutcome run_cases(const Study& study, const Workload& workload, const Resources& resources,
                       const Take& take) {
  const std::size_t groups = workload.groups();
  if (groups == 0) return {};
  const std::size_t threads = resources.threads.value_or(usable_cores());
  const std::size_t lanes = std::min(resources.lanes.value_or(widest_lanes()), widest_lanes());
  const std::size_t share = std::min(lanes, (groups + threads - 1) / threads);
  Collector collector(workload, take);
  if (study.dataset) {
    score_cases(study, workload, threads, collector);
    return {};
  }
  std::atomic<std::size_t> next{0};
  on_threads(threads, [&] {
    Workspace workspace{CaseReader(study), ModelCache({true, resources.allows_strides})};
    BatchQueue queue(lanes, collector);
    for (std::size_t first = next.fetch_add(share); first < groups; first = next.fetch_add(share)) {
      for (std::size_t index = first; index < std::min(first + share, groups); ++index) {
        const Workload::Group group = workload.group(index);
        for (std::size_t variant = group.first_variant; variant < group.end_variant;) {
          if (tbb::is_current_task_group_canceling()) return;  // Another thread has thrown.
          Job job(study, workspace, group.circuit, variant, group.end_variant);
          variant += job.cases();
          queue.add(std::move(job));
        }
      }
    }
    queue.clear();
    collector.count(workspace);
  });
  return std::move(collector).outcome();
}

}  // namespace bewley
