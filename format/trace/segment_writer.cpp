#include "format/trace/segment_writer.h"

#include <protozero/pbf_writer.hpp>

#include "format/base/error.h"
#include "format/base/prefetch.h"
#include "format/trace/call_codec.h"
#include "format/trace/journal.h"
#include "format/trace/lone_call.h"
#include "format/trace/wire.h"

namespace glidetrace {
namespace {

// Of calls. Their vertices are read twice, and should stay in the core's own cache.
constexpr size_t kLargestBatch = 896 * kKibibyte;
constexpr size_t kIdlePoolsKept = 16;
// Calls that shrink to less than this part are compressed faster when time is short, since it costs few bytes.
constexpr size_t kShrinkageWorthLittle = 24;

void add_field_start(Compressor& compressor, uint32_t field, size_t size) {
  std::string start;
  protozero::add_varint_to_buffer(&start, wire::delimited(field));
  protozero::add_varint_to_buffer(&start, size);
  compressor.add(text_bytes(start));
}

Bytes compress_field(Compressor& compressor, uint32_t field, std::string_view message) {
  add_field_start(compressor, field, message.size());
  compressor.add(text_bytes(message));
  return compressor.finish();
}

// The bytes that name the function of a journal's record, if it has a caller as nearly all do.
uint32_t function_bytes(Bytes record) {
  constexpr size_t kAt = JournalBlock::kCallStart + kCallerFieldSize;
  if (record.size() < kAt + 3) return 0;
  const uint32_t bytes = load<uint32_t>(&record[kAt - 1]) >> 16;
  return (bytes & 0x80) != 0 ? bytes : bytes & 0xFF;
}

}  // namespace

void write_index(const File& file, uint64_t offset, const Index& index, Compressor& compressor) {
  Buffer end;
  append(end, compress_field(compressor, wire::trace::kIndex, index.encode()));
  append_value(end, wire::Footer{.index_offset = offset});
  file.write(offset, end);
  file.truncate(offset + end.size());
}

uint64_t write_header(const File& file, const Header& header, uint64_t room) {
  Buffer start;
  append_value(start, wire::Preamble{});
  Compressor compressor;
  append(start, compress_field(compressor, wire::trace::kHeader, header.encode()));
  if (room > 0) {
    if (start.size() + sizeof(wire::SkippableFrame) > room) throw Error("the header has outgrown its place");
    const auto padding = static_cast<uint32_t>(room - start.size() - sizeof(wire::SkippableFrame));
    append_value(start, wire::SkippableFrame{wire::kPaddingMagic, padding});
    start.resize(static_cast<size_t>(room));
  }
  file.write(0, start);
  return start.size();
}

void SegmentWriter::write_segment(Bytes calls, Pace pace) {
  index_.start_segment(offset_);
  compressor_.set_fast(pace == Pace::kHurried && last_shrank_well_);
  Call lone_call;
  const auto add_lone_call = [&](Bytes message) {
    LoneCall lone;
    if (!lone.parse(family_, message, lone_call)) return false;
    end_run();
    if (lone_call.vertices.count > 0) pool(lone_call.vertices.fields).add(lone_call.vertices.words);
    index_.add(family_, lone_call, 0);
    lone.append_to(batch_);
    return true;
  };
  uint32_t last_function = 0;
  for (Bytes rest = calls; !rest.empty();) {
    protozero::pbf_reader in = wire::message(rest);
    if (!in.next(wire::batch::kCall)) break;
    const Bytes message = wire::get_bytes(in);
    const Bytes record = rest.first(rest.size() - in.length());
    rest = rest.last(in.length());
    const uint32_t function = function_bytes(record);
    const bool may_be_of_run = function == std::exchange(last_function, function) || function == function_bytes(rest);
    last_draw_ = {};
    if (!add_plain_state_call(message) && (may_be_of_run || !add_lone_call(message))) add_call(message);
    batch_bytes_ += record.size();
    const Bytes within_reach = rest.first(std::min(rest.size(), kLargestBatch - std::min(batch_bytes_, kLargestBatch)));
    const size_t taken = within_reach.size() - continue_draws(record, within_reach).size();
    rest = rest.subspan(taken);
    if ((batch_bytes_ += taken) >= kLargestBatch) end_batch();
  }
  end_batch();
  const Bytes frame = compressor_.finish();
  file_.write(offset_, frame);
  offset_ += frame.size();
  last_shrank_well_ = frame.size() < calls.size() / kShrinkageWorthLittle;
}

void SegmentWriter::add_to_run(uint16_t caller) {
  if (caller != run_caller_ && later_callers_.empty()) later_callers_.resize(run_length_ - 1, run_caller_);
  if (caller != run_caller_ || !later_callers_.empty()) later_callers_.push_back(caller);
  ++run_length_;
}

// Most calls differ from the one before in nothing but the vertices that they end with, and perhaps their caller, and
// need no parsing.
Bytes SegmentWriter::continue_draws(Bytes record, Bytes rest) {
  const auto [vertices, pool, has_caller] = last_draw_;
  if (pool == nullptr || std::to_address(vertices.end()) != std::to_address(record.end())) return rest;
  // The first eight bytes end with the caller's number, and from 8 to 24 follow unless the call has many arguments.
  static_assert(JournalBlock::kCallStart + kCallerFieldSize == 8);
  const size_t start = record.size() - vertices.size();
  const uint64_t shared_bits = has_caller ? ~uint64_t{0} >> 16 : ~uint64_t{0};
  const auto difference = [&](const std::byte* next, size_t at) {
    return load<uint64_t>(next + at) ^ load<uint64_t>(&record[at]);
  };
  const auto starts_alike = [&](const std::byte* next) {
    if ((difference(next, 0) & shared_bits) != 0) return false;
    if (start < 16 || start > 32) return std::memcmp(next + 8, &record[8], start - 8) == 0;
    return (difference(next, 8) | difference(next, start / 2) | difference(next, start - 8)) == 0;
  };
  size_t taken = 0, of_first_caller = 0;
  bool has_one_caller = later_callers_.empty();
  for (; rest.size() - taken >= record.size() && starts_alike(&rest[taken]); taken += record.size()) {
    if (rest.size() - taken > 2 * kPrefetchDistance) prefetch_to_read(&rest[taken + kPrefetchDistance], 3);
    has_one_caller &= difference(&rest[taken], 0) == 0;
    of_first_caller += has_one_caller ? 1 : 0;
  }
  if (taken == 0) return rest;
  pool->add(rest.subspan(start, vertices.size()), taken / record.size(), record.size());
  run_length_ += static_cast<uint32_t>(of_first_caller);
  for (size_t at = of_first_caller * record.size(); at < taken; at += record.size())
    add_to_run(has_caller ? unpadded_caller_number(load<uint16_t>(&rest[at + 6])) : 0);
  return rest.subspan(taken);
}

// One that has nothing but its caller, its function and its arguments need not be decoded for the index.
bool SegmentWriter::add_plain_state_call(Bytes message) {
  const char* next = as_text(message).data() + (starts_with_caller(message) ? kCallerFieldSize : 0);
  const char* const end = as_text(message).data() + message.size();
  if (wire::next_varint(next, end) != wire::varint(wire::call::kFunction)) return false;
  const Signature* signature = family_.find(static_cast<uint32_t>(wire::next_varint(next, end)));
  if (signature == nullptr || signature->kind != Kind::kState || next == end ||
      wire::next_varint(next, end) != wire::delimited(wire::call::kArgument))
    return false;
  if (const uint64_t size = wire::next_varint(next, end); size != uint64_t(end - next) || message.size() >= 0x80)
    return false;
  end_run();
  index_.count(*signature, 1);
  batch_ += static_cast<char>(wire::delimited(wire::batch::kCall));
  batch_ += static_cast<char>(message.size());
  batch_ += as_text(message);
  return true;
}

void SegmentWriter::add_call(Bytes message) {
  const bool has_caller = starts_with_caller(message);
  const uint16_t caller = has_caller ? unpadded_caller_number(load<uint16_t>(&message[1])) : 0;
  if (has_caller) message = message.subspan(kCallerFieldSize);
  Bytes before_vertices = message;
  Bytes after_vertices;
  FieldSet fields;
  bool may_repeat = true;
  bool ends_frame = false;
  protozero::pbf_reader in = wire::message(message);
  for (size_t rest = in.length(); in.next(); rest = in.length()) {
    switch (in.tag_and_type()) {
      case wire::varint(wire::call::kFunction): {
        const Signature* signature = family_.find(in.get_uint32());
        may_repeat = signature != nullptr && signature->kind == Kind::kQuery && signature->data_count == 0;
        break;
      }
      case wire::varint(wire::call::kVertexFields): fields = FieldSet(in.get_uint32()); break;
      case wire::delimited(wire::call::kVertices):
        last_draw_ = {wire::get_bytes(in), &pool(fields), has_caller};
        last_draw_.pool->add(last_draw_.vertices);
        before_vertices = message.first(message.size() - rest);
        after_vertices = message.last(in.length());
        may_repeat = true;
        break;
      default:
        may_repeat &= in.tag() != wire::call::kRepeats;
        ends_frame |= in.tag() == wire::call::kEndsFrame;
        in.skip();
    }
  }
  const bool continues = may_repeat && (caller == run_caller_ || last_draw_.pool != nullptr) &&
                         run_.size() == before_vertices.size() + after_vertices.size() &&
                         run_.starts_with(as_text(before_vertices)) && run_.ends_with(as_text(after_vertices));
  if (!continues) {
    end_run();
    run_.assign(as_text(before_vertices)).append(as_text(after_vertices));
    run_caller_ = caller;
  }
  add_to_run(caller);
  if (ends_frame) end_batch();
}

void SegmentWriter::end_run() {
  if (run_length_ == 0) return;
  protozero::pbf_writer out(run_);
  if (run_caller_ != 0) out.add_uint32(wire::call::kCaller, run_caller_);
  if (run_length_ > 1) out.add_uint32(wire::call::kRepeats, run_length_ - 1);
  if (!later_callers_.empty())
    wire::add_bytes(out, wire::call::kLaterCallers, std::as_bytes(std::span(later_callers_)));
  later_callers_.clear();
  BlobNumbers blobs;
  decode_call(family_, text_bytes(run_), decoded_, blobs);
  index_.add(family_, decoded_, new_blob_count(decoded_, blobs));
  protozero::pbf_writer(batch_).add_message(wire::batch::kCall, run_);
  run_.clear();
  run_length_ = 0;
}

void SegmentWriter::end_batch() {
  last_draw_ = {};
  end_run();
  batch_bytes_ = 0;
  if (batch_.empty()) return;
  if (pools_.size() > kIdlePoolsKept) std::erase_if(pools_, [](const auto& each) { return each.empty(); });
  for (VertexPoolEncoder& each : pools_) {
    if (!each.empty()) each.take(batch_);
  }

  add_field_start(compressor_, wire::trace::kBatch, batch_.size());
  const Bytes bytes = text_bytes(batch_);
  compressor_.add(bytes);
  std::string check;
  protozero::pbf_writer(check).add_fixed32(wire::trace::kCheck, batch_check(bytes));
  compressor_.add(text_bytes(check));
  compressor_.flush();
  batch_.clear();
}

VertexPoolEncoder& SegmentWriter::pool(FieldSet fields) {
  for (VertexPoolEncoder& each : pools_) {
    if (each.fields() == fields) return each;
  }
  return pools_.emplace_back(fields);
}

void SegmentWriter::write_index(const Fate& fate) {
  Index index = index_.result();
  index.fate = fate;
  glidetrace::write_index(file_, offset_, index, compressor_);
}

}  // namespace glidetrace
