#include "format/trace/read_ahead.h"

#include <algorithm>

namespace glidetrace {
namespace {

constexpr size_t kMostAttempts = 8;
constexpr size_t kMostBytes = 8 * kMebibyte;

size_t helper_count() { return std::clamp(std::thread::hardware_concurrency(), 2U, 4U) - 1; }

}  // namespace

ReadAhead::ReadAhead(TraceFile& file)
    : file_(file),
      decompressors_(helper_count() + 1),
      wanted_(file.offset()),
      crew_(
          helper_count(), [this](Crew::Lock& lock, size_t member) { return unpack_next(lock, member); }, [] {}) {}

std::optional<Segment> ReadAhead::next() {
  if (!file_.expects_frame()) return file_.next();
  Crew::Lock lock = crew_.lock();
  wanted_ = file_.offset();
  // An index may be wrong.
  if (!attempts_.empty() && attempts_.front().offset != wanted_) {
    is_stopped_ = true;
    crew_.work_until(lock, [&] { return std::ranges::all_of(attempts_, &Attempt::is_done); });
    attempts_.clear();
  }
  is_stopped_ = false;
  lock.unlock();
  crew_.wake();
  lock.lock();
  crew_.work_until(lock, [&] { return !attempts_.empty() && attempts_.front().is_done; });
  Attempt attempt = std::move(attempts_.front());
  attempts_.pop_front();
  ++taken_;
  wanted_ = attempt.unpacked.frame.end;
  is_stopped_ = !attempt.unpacked.is_whole_segment();
  lock.unlock();
  if (attempt.failure) std::rethrow_exception(attempt.failure);
  crew_.wake();
  return file_.next(std::move(attempt.unpacked));
}

// A reader that has only just started may want one frame and no more.
std::optional<uint64_t> ReadAhead::next_offset() const {
  if (is_stopped_) return std::nullopt;
  if (attempts_.empty()) return wanted_;
  size_t bytes = 0;
  for (const Attempt& attempt : attempts_) bytes += attempt.unpacked.segment.bytes.size();
  if (attempts_.size() >= std::min(taken_ + 2, kMostAttempts) || bytes >= kMostBytes) return std::nullopt;
  const Attempt& last = attempts_.back();
  if (last.is_done) return last.unpacked.is_whole_segment() ? std::optional(last.unpacked.frame.end) : std::nullopt;
  if (!file_.stored_index()) return std::nullopt;
  const std::vector<Index::Segment>& segments = file_.stored_index()->segments;
  const auto following = std::ranges::upper_bound(segments, last.offset, {}, &Index::Segment::offset);
  return following != segments.end() ? std::optional(following->offset) : std::nullopt;
}

bool ReadAhead::unpack_next(Crew::Lock& lock, size_t member) {
  const std::optional<uint64_t> offset = next_offset();
  if (!offset) return false;
  Attempt& place = attempts_.emplace_back(Attempt{*offset});
  lock.unlock();
  Attempt attempt{*offset, true};
  try {
    std::optional<Decompressor>& decompressor = decompressors_[member];
    attempt.unpacked = file_.unpack(*offset, decompressor ? *decompressor : decompressor.emplace());
  } catch (const std::exception&) {
    attempt.failure = std::current_exception();
  }
  lock.lock();
  place = std::move(attempt);
  return true;
}

}  // namespace glidetrace
