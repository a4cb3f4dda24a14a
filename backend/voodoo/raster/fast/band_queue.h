// Shares out drawing among threads. The screen is cut into bands of rows, and a band is drawn by one thread at a time,
// batch after batch, so each pixel gets its triangles in the order that they were drawn.
#pragma once

#include <array>
#include <deque>
#include <memory>
#include <vector>

#include "backend/voodoo/raster/fast/kernel.h"
#include "format/base/crew.h"

namespace glidetrace {

constexpr size_t kBands = kMaxScreenSide / kBandHeight;

struct alignas(kCacheLine) JobBatch {
  static constexpr size_t kCapacity = kMostJobs;
  static constexpr size_t kPrefetched = kMostAtOnce;  // There is memory for so many more.

  bool has_room() const { return size + kMostAtOnce <= kCapacity && planes_used + kMostAtOnce * kMaxTmus <= kCapacity; }

  // Takes in the next jobs, which have their bounds. Returns the area of those.
  size_t add(size_t count, const DrawState* state, const Clear* clear) {
    size_t area = 0;
    uint64_t touched = 0;
    TriangleJob* job = &jobs[size];
    for (size_t index = size, end = size + count; index < end; ++index, ++job) {
      prefetch_to_write(bytes_of(job[kPrefetched]).data(), kJobLines);
      job->state = state;
      job->clear = clear;
      const Rect bounds = job->triangle.bounds;
      const uint32_t first = uint32_t(bounds.top) / kBandHeight, last = uint32_t(bounds.bottom - 1) / kBandHeight;
      reaches[index] = {static_cast<uint16_t>(first), static_cast<uint16_t>(last)};
      touched |= (uint64_t{2} << last) - (uint64_t{1} << first);
      area += static_cast<uint32_t>(bounds.width() * bounds.height());
    }
    size += count;
    bands |= touched;
    return area;
  }

  size_t size = 0;
  size_t planes_used = 0;
  uint64_t bands = 0;             // a bit for each that any job touches
  std::vector<TriangleJob> jobs;  // These, and the planes, get their size when they are first needed.
  alignas(kCacheLine) std::array<BandReach, kCapacity> reaches{};
  // What the jobs point at.
  std::vector<TexturePlanes> planes;
  std::vector<std::shared_ptr<const DrawState>> states;
  std::deque<Clear> clears;
};

class BandQueue {
 public:
  // `threads` counts the caller's, which draws whenever it would otherwise wait.
  BandQueue(Kernel kernel, int threads);

  JobBatch& filling() { return *filling_; }
  // Hands over the batch that was being filled, and starts an empty one.
  void publish();
  // Draws all that there is.
  PixelCounts finish();

 private:
  static constexpr size_t kBatches = 16;

  void hand_over(bool wake_workers);
  void help_until(size_t batches_left);
  bool draw_some(Crew::Lock& lock, size_t& preferred_band);
  void retire_drawn();

  Kernel kernel_;
  std::array<JobBatch, kBatches> batches_;

  JobBatch* filling_ = batches_.data();

  // The crew's lock guards these.
  alignas(kCacheLine) uint64_t published_ = 0;  // batches are numbered from 0 as they come
  uint64_t retired_ = 0;                        // all before this one are drawn
  std::array<uint64_t, kBatches> undrawn_{};    // for each batch, a bit for each band that it still has work in
  uint64_t busy_bands_ = 0;
  PixelCounts counts_;
  std::vector<size_t> preferred_bands_;  // of each member
  Crew crew_;
};

}  // namespace glidetrace
