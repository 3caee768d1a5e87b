// Tasks that each wait for a few earlier ones, run on a pool with no barrier between them.
#pragma once

#include <atomic>
#include <cstdint>
#include <vector>

#include "core/thread_pool.h"

namespace clinoform {

class TaskGraph {
 public:
  void clear();
  // Adds a task, which `thread` takes if it can. Then come the earlier tasks that it waits for.
  void add(int thread);
  void waitFor(int earlier);

  // Calls task(i) for each, and waits. The first exception is rethrown here.
  template <class Task>
  void run(ThreadPool& pool, const Task& task) {
    start();
    pool.forEach(pool.threads(), [&](int thread) {
      for (int first = 0, next = claim(thread, first); next >= 0; next = claim(thread, first)) {
        const Completion completion(states_[next].value, round_ + kDone);
        task(next);
      }
    });
  }

 private:
  // A task's state is `round_` plus its progress, and at most `round_` while it is free. So raising
  // `round_` frees every task.
  enum Progress : uint8_t { kClaimed = 1, kDone };
  struct alignas(64) State {
    std::atomic<uint64_t> value{0};
  };
  // Marks a task as done even if it throws, or others would wait for ever.
  class Completion {
   public:
    Completion(std::atomic<uint64_t>& state, uint64_t done) : state_(state), done_(done) {}
    ~Completion() { state_.store(done_, std::memory_order_release); }
    Completion(const Completion&) = delete;
    Completion& operator=(const Completion&) = delete;

   private:
    std::atomic<uint64_t>& state_;
    uint64_t done_;
  };

  void start();
  // Returns -1 when none is left. Every task before `first` is known to be claimed.
  int claim(int thread, int& first);
  bool tryClaim(int task);

  std::vector<int> thread_;
  std::vector<int> start_{0};
  std::vector<int> earlier_;
  std::vector<State> states_;
  uint64_t round_ = 0;
};

}  // namespace clinoform
