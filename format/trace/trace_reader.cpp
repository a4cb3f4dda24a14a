#include "format/trace/trace_reader.h"

#include <algorithm>

#include "format/base/error.h"
#include "format/trace/wire.h"

namespace glidetrace {
namespace {

bool next_call(protozero::pbf_reader& batch) {
  return batch.next(wire::batch::kCall, protozero::pbf_wire_type::length_delimited);
}

}  // namespace

TraceReader::TraceReader(const Path& path) : file_(path), family_(family(header().api)), file_size_(file_.size()) {}

const Call* TraceReader::advance(uint32_t most_draws) {
  if (ended_) return nullptr;
  try {
    if (draws_left_ == 0 && !read_record()) {
      ended_ = true;
      ending_ = source_->ending();
      if (ending_.kind == Ending::Kind::kComplete && !agrees_with_index())
        ending_ = Ending::with_lying_index(file_.offset());
    }
    if (draws_left_ > 0) take_draws(most_draws);
  } catch (const Error& error) {
    ended_ = true;
    ending_ = {Ending::Kind::kDamaged, batch_.segment ? batch_.segment->offset : 0, error.what()};
  } catch (const protozero::exception&) {
    ended_ = true;
    ending_ = {Ending::Kind::kDamaged, batch_.segment ? batch_.segment->offset : 0, "a message is malformed"};
  }
  if (ended_) return nullptr;

  // A picture that is left on the screen is the last frame. After a seek, only the index may know of it.
  if (batch_.is_last && !record_follows_ && draws_left_ == 0) {
    call_.ends_frame |=
        screen_changed_ || (has_skipped_ && stored_index() && position_.frames + 1 == stored_index()->end.frames &&
                            position_.calls + call_.repeat == stored_index()->end.calls);
  }
  number_ = position_.calls;
  frame_ = position_.frames;
  position_.calls += call_.repeat;
  position_.frames += call_.ends_frame ? 1 : 0;
  return &call_;
}

bool TraceReader::agrees_with_index() const {
  const std::optional<Index>& index = stored_index();
  return !index ||
         (index->segments == segments_ && index->end == Position{position_.calls, position_.frames, blobs_.count()});
}

bool TraceReader::read_record() {
  if (!source_) source_.emplace(file_);
  while (!record_follows_) {
    const std::shared_ptr<const Segment> last = batch_.segment;
    if (!source_->next(batch_)) return false;
    if (batch_.segment != last) {
      segments_.push_back({batch_.segment->offset, {position_.calls, position_.frames, blobs_.count()}});
      callers_.restart();
    }
    records_ = wire::message(batch_.message);
    record_follows_ = next_call(records_);
  }
  BlobNumbers numbers;
  caller_fields_ = decode_call(family_, wire::get_bytes(records_), call_, numbers);
  if (!caller_fields_.definition.empty()) callers_.define(caller_fields_.number, caller_fields_.definition);
  call_.caller = callers_.find(caller_fields_.number);
  record_follows_ = next_call(records_);
  if (call_.signature->data_count > 0) resolve_blobs(numbers);
  if (call_.vertices.count > 0 && call_.vertices.words.empty()) {
    draws_left_ = call_.repeat;
    pool_ = 0;
    while (pool_ < batch_.pools.size() && batch_.pools[pool_].fields() != call_.vertices.fields) ++pool_;
    if (pool_ == batch_.pools.size()) throw Error("the vertices of a call are missing");
  }
  screen_changed_ = (screen_changed_ || call_.changes_screen) && !call_.ends_frame;
  return true;
}

void TraceReader::take_draws(uint32_t most) {
  VertexPool& pool = batch_.pools[pool_];
  const size_t each = call_.vertices.count;
  call_.repeat = std::min(most, draws_left_);
  if (!pool.has(uint64_t{each} * call_.repeat)) call_.repeat = 1;
  if (!pool.has(each)) throw Error("the vertices of a call are missing");
  call_.vertices.words = pool.take(each * call_.repeat);
  if (const Bytes later = caller_fields_.later; draws_left_ <= later.size() / 2)
    call_.caller = callers_.find(load<uint16_t>(&later[later.size() - size_t{2} * draws_left_]));
  draws_left_ -= call_.repeat;
}

void TraceReader::resolve_blobs(const BlobNumbers& numbers) {
  blobs_.trim();
  if (earlier_blob_bytes_ > 3 * kBlobWindowBytes) {
    earlier_blobs_.clear();
    earlier_blob_bytes_ = 0;
  }
  for (size_t i = 0; i < kMaxData; ++i) {
    if (numbers[i] == 0) continue;
    if (!call_.data[i].empty()) {
      blobs_.add(numbers[i], call_.data[i]);
      continue;
    }
    call_.data[i] = numbers[i] <= earlier_blob_count_ ? fetch_earlier_blob(numbers[i]) : blobs_.find(numbers[i]);
    if (call_.data[i].empty()) throw Error("blob {} is missing", numbers[i]);
  }
}

Bytes TraceReader::fetch_earlier_blob(uint64_t number) {
  if (!earlier_blobs_.contains(number)) {
    size_t holder = segments_.size();
    while (holder > 0 && segments_[holder - 1].start.blobs >= number) --holder;
    if (holder-- == 0) return {};
    TraceFile& file = earlier_file_ ? *earlier_file_ : earlier_file_.emplace(path());
    file.seek(holder, segments_[holder].offset);
    const Segment segment = file.next().value_or(Segment{});
    Call call;
    BlobNumbers numbers;
    for (const Bytes batch : segment.batches) {
      for (protozero::pbf_reader in = wire::message(batch); next_call(in);) {
        decode_call(family_, wire::get_bytes(in), call, numbers);
        for (size_t i = 0; i < kMaxData; ++i) {
          if (numbers[i] == 0 || call.data[i].empty()) continue;
          earlier_blobs_.try_emplace(numbers[i], call.data[i].begin(), call.data[i].end());
          earlier_blob_bytes_ += call.data[i].size();
        }
      }
    }
  }
  const auto blob = earlier_blobs_.find(number);
  return blob == earlier_blobs_.end() ? Bytes() : blob->second;
}

double TraceReader::progress() const {
  if (stored_index())
    return std::min(1.0, double(position_.calls) / double(std::max<uint64_t>(stored_index()->end.calls, 1)));
  return batch_.segment ? double(batch_.segment->offset) / double(file_size_) : 0;
}

double TraceReader::progress(NumberRange frames) const {
  if (stored_index()) frames.last = std::min(frames.last, stored_index()->end.frames);
  if (frames.last == kEndless || !frames.contains(frame_)) return progress();
  return double(frame_ - frames.first) / double(frames.last - frames.first + 1);
}

void TraceReader::seek_before(std::span<const Index::Segment> segments, uint64_t number) {
  if (segments.empty()) return;
  size_t segment = 0;
  while (segment + 1 < segments.size() && segments[segment + 1].start.calls <= number) ++segment;
  source_.reset();
  batch_.segment.reset();
  file_.seek(segment, segments[segment].offset);
  position_ = segments[segment].start;
  record_follows_ = screen_changed_ = ended_ = false;
  has_skipped_ = segment > 0;
  draws_left_ = 0;
  for (auto& [blob, content] : blobs_.restart(position_.blobs)) {
    const size_t size = content.size();
    if (earlier_blobs_.try_emplace(blob, std::move(content)).second) earlier_blob_bytes_ += size;
  }
  earlier_blob_count_ = position_.blobs;
  segments_ = {segments.begin(), segments.begin() + static_cast<ptrdiff_t>(segment)};
}

void TraceReader::skip_to_frame(uint64_t frame) {
  if (!stored_index() || frame >= stored_index()->end.frames) return;
  uint64_t call = 0;
  for (const Index::Segment& segment : stored_index()->segments) {
    if (segment.start.frames < frame) call = segment.start.calls;
  }
  if (call > calls_read()) seek_before(stored_index()->segments, call);
  while (frames_read() < frame && next_run() != nullptr) continue;
}

std::string describe(const Ending& ending, const Path& path, uint64_t calls, uint64_t frames) {
  const std::string content = fmt::format("{} and {}", counted(frames, "frame"), counted(calls, "call"));
  switch (ending.kind) {
    case Ending::Kind::kComplete: return fmt::format("{} is complete, with {}", to_utf8(path), content);
    case Ending::Kind::kUnfinished:
      return fmt::format("{} was not closed: its program died or is still running, or the disk was full. It has {}",
                         to_utf8(path), content);
    case Ending::Kind::kCut:
      return fmt::format("{} is cut off at byte {}; {} come before the cut", to_utf8(path), ending.offset, content);
    case Ending::Kind::kBadIndex:
      return fmt::format("the index of {} is wrong ({}); it has {}, and glidetrace repair gives it a new index",
                         to_utf8(path), ending.reason, content);
    default:
      return fmt::format("{} is damaged near byte {} ({}); {} come before the damage", to_utf8(path), ending.offset,
                         ending.reason, content);
  }
}

}  // namespace glidetrace
