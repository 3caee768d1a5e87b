#include "core/task_graph.h"

#include <algorithm>
#include <thread>

namespace clinoform {
namespace {

// How far past the first free task a thread looks for one that is ready.
constexpr int kLookAhead = 64;
constexpr int kScansPerYield = 64;

}  // namespace

void TaskGraph::clear() {
  thread_.clear();
  start_.assign(1, 0);
  earlier_.clear();
}

void TaskGraph::add(int thread) {
  thread_.push_back(thread);
  start_.push_back(start_.back());
}

void TaskGraph::waitFor(int earlier) {
  earlier_.push_back(earlier);
  ++start_.back();
}

void TaskGraph::start() {
  if (states_.size() < thread_.size()) states_ = std::vector<State>(2 * thread_.size());
  round_ += kDone;
}

bool TaskGraph::tryClaim(int task) {
  uint64_t state = states_[task].value.load(std::memory_order_relaxed);
  if (state > round_) return false;
  for (int k = start_[task]; k < start_[task + 1]; ++k) {
    if (states_[earlier_[k]].value.load(std::memory_order_acquire) != round_ + kDone) return false;
  }
  return states_[task].value.compare_exchange_strong(state, round_ + kClaimed);
}

int TaskGraph::claim(int thread, int& first) {
  const int count = static_cast<int>(thread_.size());
  for (int scans = 1;; ++scans) {
    while (first < count && states_[first].value.load(std::memory_order_relaxed) > round_) ++first;
    if (first == count) return -1;
    const int end = std::min(count, first + kLookAhead);
    // Its own tasks come first, since their data is in its cache.
    for (const bool own : {true, false}) {
      for (int task = first; task < end; ++task) {
        if ((thread_[task] == thread) == own && tryClaim(task)) return task;
      }
    }
    if (scans % kScansPerYield == 0) std::this_thread::yield();
  }
}

}  // namespace clinoform
