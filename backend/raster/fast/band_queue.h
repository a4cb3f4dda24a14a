// Shares out drawing among threads. The screen is cut into bands of rows, and a band is drawn by one thread at a time,
// batch after batch, so each pixel gets its triangles in the order that they were drawn.
#pragma once

#include <array>
#include <condition_variable>
#include <deque>
#include <memory>
#include <mutex>
#include <thread>
#include <vector>

#include "backend/raster/fast/kernel.h"

namespace glidetrace {

constexpr int kBandHeight = 32;
constexpr size_t kBands = kMaxScreenSide / kBandHeight;

struct JobBatch {
  static constexpr size_t kCapacity = 512;

  std::vector<Job> jobs = std::vector<Job>(kCapacity);
  size_t size = 0;
  std::array<std::vector<uint16_t>, kBands> order;  // the jobs that touch each band
  uint64_t bands = 0;                               // a bit for each that has any
  // What the jobs point at.
  std::vector<std::shared_ptr<const DrawState>> states;
  std::deque<Clear> clears;
};

class BandQueue {
 public:
  // `threads` counts the caller's, which draws whenever it would otherwise wait.
  BandQueue(Kernel kernel, int threads);
  ~BandQueue();

  JobBatch& filling() { return batches_[published_ % kBatches]; }
  // Hands over the batch that was being filled, and starts an empty one.
  void publish();
  // Draws all that there is.
  PixelCounts finish();

 private:
  static constexpr size_t kBatches = 16;

  void hand_over(bool wake_workers);
  void help_until(size_t batches_left);
  bool draw_some(std::unique_lock<std::mutex>& lock, size_t& preferred_band);
  void work(size_t preferred_band);

  Kernel kernel_;
  int threads_;
  std::array<JobBatch, kBatches> batches_;

  std::mutex mutex_;
  std::condition_variable work_arrived_;
  std::condition_variable work_done_;
  uint64_t published_ = 0;                    // batches are numbered from 0 as they come
  uint64_t retired_ = 0;                      // all before this one are drawn
  std::array<uint64_t, kBatches> undrawn_{};  // for each batch, a bit for each band that it still has work in
  uint64_t busy_bands_ = 0;
  PixelCounts counts_;
  size_t callers_band_ = 0;
  bool stopping_ = false;
  std::vector<std::thread> workers_;
};

}  // namespace glidetrace
