#include "backend/voodoo/raster/fast/band_queue.h"

#include <bit>

namespace glidetrace {
namespace {

// Less than this is drawn sooner than another thread wakes.
constexpr size_t kFewestBandsToShare = 3;

}  // namespace

BandQueue::BandQueue(Kernel kernel, int threads)
    : kernel_(kernel),
      crew_(
          static_cast<size_t>(threads - 1),
          [this](Crew::Lock& lock, size_t member) { return draw_some(lock, preferred_bands_[member]); },
          [this] {
            busy_bands_ = 0;
            retire_drawn();
          }) {
  for (int member = 0; member < threads; ++member) preferred_bands_.push_back(5 * member % kBands);
  filling().jobs.resize(JobBatch::kCapacity + JobBatch::kPrefetched);
}

void BandQueue::publish() { hand_over(true); }

PixelCounts BandQueue::finish() {
  if (filling().size > 0) hand_over(static_cast<size_t>(std::popcount(filling().bands)) >= kFewestBandsToShare);
  help_until(0);
  return std::exchange(counts_, {});
}

void BandQueue::hand_over(bool wake_workers) {
  {
    const Crew::Lock lock = crew_.lock();
    undrawn_[published_ % kBatches] = filling().bands;
    ++published_;
  }
  if (wake_workers) crew_.wake();
  help_until(kBatches - 1);

  JobBatch& batch = *(filling_ = &batches_[published_ % kBatches]);
  batch.jobs.resize(JobBatch::kCapacity + JobBatch::kPrefetched);
  prefetch_to_write(bytes_of(batch.reaches).data(), sizeof batch.reaches / kCacheLine);
  prefetch_to_write(bytes_of(batch.jobs[0]).data(), kMostAtOnce * kJobLines);
  batch.size = batch.planes_used = 0;
  batch.bands = 0;
  batch.states.clear();
  batch.clears.clear();
}

void BandQueue::help_until(size_t batches_left) {
  Crew::Lock lock = crew_.lock();
  crew_.work_until(lock, [&] { return published_ - retired_ <= batches_left; });
}

// Takes a band that nobody has from the oldest batch that has one, and draws all that is queued for it.
bool BandQueue::draw_some(Crew::Lock& lock, size_t& preferred_band) {
  uint64_t first = retired_;
  while (first < published_ && (undrawn_[first % kBatches] & ~busy_bands_) == 0) ++first;
  if (first == published_) return false;
  // Staying near the last band keeps pixels in this core's cache.
  const uint64_t free_bands = undrawn_[first % kBatches] & ~busy_bands_;
  const size_t band =
      (preferred_band + std::countr_zero(std::rotr(free_bands, static_cast<int>(preferred_band)))) % kBands;
  const uint64_t bit = uint64_t{1} << band;
  std::array<size_t, kBatches> slots{};
  size_t slot_count = 0;
  for (uint64_t number = first; number < published_; ++number) {
    if ((undrawn_[number % kBatches] & bit) != 0) slots[slot_count++] = static_cast<size_t>(number % kBatches);
  }
  busy_bands_ |= bit;
  preferred_band = band;

  lock.unlock();
  PixelCounts counts;
  for (const size_t slot : std::span(slots).first(slot_count)) {
    const JobBatch& batch = batches_[slot];
    kernel_.draw(batch.jobs.data(), std::span(batch.reaches).first(batch.size), band, counts);
  }
  lock.lock();

  counts_ += counts;
  busy_bands_ &= ~bit;
  for (const size_t slot : std::span(slots).first(slot_count)) undrawn_[slot] &= ~bit;
  retire_drawn();
  return true;
}

void BandQueue::retire_drawn() {
  while (retired_ < published_ && undrawn_[retired_ % kBatches] == 0) ++retired_;
}

}  // namespace glidetrace
