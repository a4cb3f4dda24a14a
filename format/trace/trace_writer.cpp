#include "format/trace/trace_writer.h"

#include <random>

#include "format/base/error.h"
#include "format/base/float_mode.h"
#include "format/trace/scan.h"
#include "format/trace/wire.h"

namespace glidetrace {
namespace {

// Blocks grow with the trace, so that a short run needs little disk.
constexpr size_t kFirstBlockSize = 256 * kKibibyte;
constexpr size_t kLargestBlockSize = 2 * kMebibyte;
constexpr size_t kMaxFullBlocks = 4;
// A new block lies this many of its sizes further out than it must, to be reused for a while before segments reach it.
constexpr size_t kHeadStart = 24;
constexpr size_t kMaxIdentityBytes = 128;

Header completed(Header header) {
  const auto random = std::make_unique<std::random_device>();  // It is too large for some titles' stacks.
  header.version = wire::kFormatVersion;
  header.writer = release();
  header.journal_key = uint64_t{(*random)()} << 32 | (*random)() | 1;
  return header;
}

uint64_t header_room(const Header& header) {
  return header.driver.empty() ? 0 : header.encode().size() * 9 / 8 + 2 * kMaxIdentityBytes;
}

}  // namespace

TraceWriter::TraceWriter(File file, Header header)
    : file_(std::move(file)),
      header_(completed(std::move(header))),
      header_end_(write_header(file_, header_, header_room(header_))),
      segments_(std::make_unique<SegmentWriter>(file_, header_.api, header_end_)),
      block_size_(kFirstBlockSize),
      segments_end_(header_end_),
      crew_(
          file_.suits_other_threads() ? 1 : 0,
          [this](Crew::Lock& lock, size_t /*member*/) { return compress_next(lock); },
          [this] { recover_from_killed_compressor(); }) {}

void TraceWriter::describe_driver(const std::string& board, const std::string& identity) {
  header_.board = board;
  header_.driver_identity = identity.substr(0, kMaxIdentityBytes);
  write_header(file_, header_, header_end_);
}

void TraceWriter::begin(const Call& call, size_t output_size) {
  if (call.signature->data_count == 0) return journal(call, {}, output_size);
  BlobNumbers numbers{};
  Call shortened = call;
  for (size_t i = 0; i < call.signature->data_count; ++i) {
    if (call.data[i].size() < kSmallestBlob) continue;
    const BlobNamer::Name name = blobs_.name(call.data[i]);
    numbers[i] = name.number;
    if (!name.is_new) shortened.data[i] = {};
  }
  journal(shortened, numbers, output_size);
}

inline void TraceWriter::journal(const Call& call, const BlobNumbers& numbers, size_t output_size) {
  const size_t size = encoded_size_bound(call, output_size);
  if (!current_ || current_->room_for_call().size() < size) next_block(size);
  const uint16_t caller = call.caller != nullptr ? callers_.number_of(*call.caller) : 0;
  last_names_known_caller_ = caller != 0;
  if (call.caller != nullptr && caller == 0) return journal_with_definition(call, numbers, size);
  current_->commit_call(encode_request(call, numbers, current_->room_for_call(), {caller}));
}

void TraceWriter::journal_with_definition(const Call& call, const BlobNumbers& numbers, size_t size) {
  const Bytes definition = callers_.definition_of(*call.caller);
  size += definition.size();
  if (callers_.is_full() || current_->room_for_call().size() < size) next_block(size);
  current_->commit_call(
      encode_request(call, numbers, current_->room_for_call(), {callers_.add(*call.caller), definition}));
}

void TraceWriter::answer(const Answer& answer) {
  current_->commit_fields(encode_answer(answer, current_->room_for_fields()));
}

void TraceWriter::end_frame(uint32_t microseconds) {
  if (current_) current_->commit_fields(encode_frame_end(microseconds, current_->room_for_fields()));
}

void TraceWriter::write(const Call& call) {
  if (call.repeat > 1 && (call.ends_frame || call.signature->data_count > 0)) {
    throw Error("a run of {} cannot be stored as one call", call.signature->name);
  }
  begin(call, call.answer ? call.answer->output.size() : 0);
  if (call.answer) answer(*call.answer);
  if (call.ends_frame) end_frame(call.frame_microseconds);
}

// No segment is twice the size of its block, so the segments of this block and all before it end below this.
uint64_t TraceWriter::first_safe_offset(size_t block_size) const {
  uint64_t offset = segments_end_ + 2 * block_size;
  for (const JournalBlock& block : full_) offset += 2 * block.size();
  return round_up(offset, File::kMapAlignment);
}

std::optional<JournalBlock> TraceWriter::reuse_block(size_t size) {
  for (; !spare_.empty(); spare_.pop_front()) {
    if (spare_.front().size() != size || spare_.front().offset() < first_safe_offset(size)) continue;
    JournalBlock block = std::move(spare_.front());
    spare_.pop_front();
    return block;
  }
  return std::nullopt;
}

void TraceWriter::next_block(size_t call_size) {
  bool ends_with_index = std::exchange(finished_, false);
  if (current_) {
    queue_current_block();
    block_size_ = std::min(2 * block_size_, kLargestBlockSize);
  }
  const size_t size = std::max(block_size_, JournalBlock::size_for(call_size));
  Crew::Lock lock = crew_.lock();
  compress_until_fewer_than(size > kMaxFullBlocks * kLargestBlockSize ? 1 : kMaxFullBlocks, lock);
  current_ = reuse_block(size);
  if (!current_) {
    const uint64_t wanted = first_safe_offset(size) + kHeadStart * block_size_;
    try {
      current_.emplace(file_, std::max(wanted, round_up(file_.size(), File::kMapAlignment)), size);
    } catch (const Error&) {
      // Short of disk: give back all that can be, and ask for the least that will do.
      compress_until_fewer_than(1, lock);
      spare_.clear();
      segments_->write_index({true, Fate::Cause::kDiskFull});
      block_size_ = File::kMapAlignment;
      const size_t least = JournalBlock::size_for(call_size);
      current_.emplace(file_, std::max(first_safe_offset(least), round_up(file_.size(), File::kMapAlignment)), least);
      ends_with_index = true;
    }
  }
  callers_.restart();
  current_->start(header_.journal_key, first_full_ + full_.size());
  // Only now, so that the file has an index or a journal at every moment.
  if (ends_with_index) file_.write(segments_end_, bytes_of(uint32_t{0}));
  const bool has_work = !full_.empty();
  lock.unlock();
  if (has_work) crew_.wake();
}

void TraceWriter::queue_current_block() {
  const Crew::Lock lock = crew_.lock();
  if (current_) full_.push_back(std::move(*current_));
  current_.reset();
}

void TraceWriter::compress_until_fewer_than(size_t blocks, Crew::Lock& lock) {
  crew_.work_until(lock, [&] { return failure_ || first_full_ + full_.size() - segments_written_ < blocks; });
  if (failure_) std::rethrow_exception(failure_);
  for (; first_full_ < segments_written_; ++first_full_) {
    spare_.push_back(std::move(full_.front()));
    full_.pop_front();
  }
}

bool TraceWriter::compress_next(Crew::Lock& lock) {
  const auto next = static_cast<size_t>(segments_written_ - first_full_);
  if (compressing_ || failure_ || next == full_.size()) return false;
  const Bytes calls = full_[next].calls();
  const auto pace = full_.size() - next > 2 ? SegmentWriter::Pace::kHurried : SegmentWriter::Pace::kSteady;
  compressing_ = true;
  lock.unlock();
  try {
    const DefaultFloatMode float_mode;
    segments_->write_segment(calls, pace);
    lock.lock();
    segments_end_ = segments_->offset();
    ++segments_written_;
  } catch (const std::exception&) {
    lock.lock();
    failure_ = std::current_exception();
  }
  std::atomic_signal_fence(std::memory_order_seq_cst);
  compressing_ = false;
  return true;
}

// What it had in hand is not even fit to be destroyed, but the file tells how far it got.
void TraceWriter::recover_from_killed_compressor() {
  if (!std::exchange(compressing_, false)) return;
  std::ignore = segments_.release();
  WholeSegments whole = find_whole_segments(path());
  if (whole.count < first_full_ || whole.count > first_full_ + full_.size())
    throw Error("{} has been replaced", to_utf8(path()));
  segments_written_ = whole.count;
  segments_end_ = whole.end;
  segments_ = std::make_unique<SegmentWriter>(file_, header_.api, whole.end, std::move(whole.index));
}

void TraceWriter::finish(const Fate& fate) {
  if (finished_) return;
  queue_current_block();
  Crew::Lock lock = crew_.lock();
  compress_until_fewer_than(1, lock);
  spare_.clear();
  segments_->write_index(fate);
  finished_ = true;
}

}  // namespace glidetrace
