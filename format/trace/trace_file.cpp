#include "format/trace/trace_file.h"

#include "format/base/error.h"
#include "format/limits.h"
#include "format/trace/journal.h"
#include "format/trace/wire.h"

namespace glidetrace {
namespace {

using Outcome = Decompressed::Outcome;
using Content = Unpacked::Content;

template <class T>
std::optional<T> read_value(const File& file, uint64_t offset) {
  T value;
  if (file.read(offset, std::as_writable_bytes(std::span(&value, 1))).size() < sizeof value) return std::nullopt;
  return value;
}

// The message of a frame that holds one field of Trace.
std::optional<Bytes> only_field(Bytes frame, uint32_t field) {
  protozero::pbf_reader in = wire::message(frame);
  if (!in.next() || in.tag_and_type() != wire::delimited(field)) return std::nullopt;
  return wire::get_bytes(in);
}

Content find_batches(Segment& segment) {
  try {
    for (protozero::pbf_reader in = wire::message(segment.bytes); in.next();) {
      if (in.tag_and_type() == wire::delimited(wire::trace::kIndex)) return Content::kIndex;
      if (in.tag_and_type() != wire::delimited(wire::trace::kBatch)) return Content::kBroken;
      const Bytes batch = wire::get_bytes(in);
      if (!in.next() || in.tag_and_type() != wire::fixed32(wire::trace::kCheck)) return Content::kBroken;
      if (in.get_fixed32() != batch_check(batch)) return Content::kBroken;
      segment.batches.push_back(batch);
    }
  } catch (const protozero::exception&) {
    return Content::kBroken;
  }
  return segment.batches.empty() ? Content::kBroken : Content::kBatches;
}

}  // namespace

TraceFile::TraceFile(const Path& path) : file_(File::open_to_read(path)) {
  try {
    read_start();
  } catch (const Error& error) {
    throw Error("cannot read {}: {}", to_utf8(path), error.what());
  } catch (const protozero::exception&) {
    throw Error("cannot read {}: its header is damaged", to_utf8(path));
  }
  read_index();
}

void TraceFile::read_start() {
  const wire::Preamble expected;
  wire::Preamble found;
  const Bytes start = file_.read(0, std::as_writable_bytes(std::span(&found, 1)));
  const size_t compared = std::min(start.size(), offsetof(wire::Preamble, version));
  if (start.empty()) throw Error("the file is empty");
  if (!same_bytes(start.first(compared), bytes_of(expected).first(compared)))
    throw Error("it is not a glidetrace trace");
  if (start.size() == sizeof found && found.version > wire::kFormatVersion) {
    throw Error("it has format version {}, and this release reads up to version {}; use a newer glidetrace",
                found.version, wire::kFormatVersion);
  }
  const Decompressed frame = decompressor_.read(file_, sizeof found, kMaxHeaderBytes);
  if (frame.outcome == Outcome::kCut) throw Error("it is cut off within its header, after {}", byte_size(size()));
  if (frame.outcome == Outcome::kDamaged) throw Error("its header is damaged ({})", frame.reason);
  const std::optional<Bytes> message = only_field(frame.bytes, wire::trace::kHeader);
  if (!message) throw Error("its header is missing");
  header_ = Header::decode(*message);
  offset_ = frame.end;
  const auto padding = read_value<wire::SkippableFrame>(file_, offset_);
  if (padding && padding->magic == wire::kPaddingMagic) offset_ += sizeof *padding + padding->size;
}

// The calls can be read without one, so what is wrong with it is told only at their end.
void TraceFile::read_index() {
  const uint64_t footer_offset = size() - sizeof(wire::Footer);
  const auto footer = read_value<wire::Footer>(file_, footer_offset);
  if (!footer || footer->frame.magic != wire::Footer().frame.magic) return;
  try {
    if (footer->index_offset >= footer_offset) throw Error("it is beyond the end of the file");
    const Decompressed frame = decompressor_.read(file_, footer->index_offset, kMaxIndexBytes);
    if (frame.outcome == Outcome::kDamaged) throw Error("{}", frame.reason);
    const std::optional<Bytes> message = only_field(frame.bytes, wire::trace::kIndex);
    if (frame.outcome != Outcome::kWhole || frame.end != footer_offset || !message)
      throw Error("it is not where the footer says");
    Index index = Index::decode(*message, footer->index_offset);
    if (index.segments.empty() ? footer->index_offset != offset_ : index.segments.front() != Index::Segment{offset_})
      throw Error("it does not start with the first segment");
    index_ = std::move(index);
  } catch (const Error& error) {
    index_fault_ = error.what();
  } catch (const protozero::exception&) {
    index_fault_ = "it is malformed";
  }
}

Unpacked TraceFile::unpack(uint64_t offset, Decompressor& decompressor) const {
  Unpacked unpacked{decompressor.read(file_, offset, kMaxSegmentBytes)};
  unpacked.segment = {.offset = offset, .bytes = std::move(unpacked.frame.bytes)};
  unpacked.content = find_batches(unpacked.segment);
  return unpacked;
}

std::optional<Segment> TraceFile::next() { return ended_ ? next_from_journal() : next(unpack(offset_, decompressor_)); }

std::optional<Segment> TraceFile::next(Unpacked unpacked) {
  const Decompressed& frame = unpacked.frame;
  if (unpacked.is_whole_segment()) {
    offset_ = frame.end;
    ++number_;
    return std::move(unpacked.segment);
  }

  ended_ = true;
  if (frame.outcome == Outcome::kWhole && unpacked.content == Content::kIndex) {
    ending_ = index_fault_.empty() ? Ending() : Ending{Ending::Kind::kBadIndex, offset_, index_fault_};
    return std::nullopt;
  }
  // The writer may have died in the middle of this segment, in which case its block is still there.
  if (!index_) journal_ = find_journal_blocks(file_, offset_, header_.journal_key);
  if (!journal_.empty() && (journal_.contains(number_) || journal_.rbegin()->first < number_)) {
    ending_ = {Ending::Kind::kUnfinished, offset_, ""};
    return next_from_journal();
  }
  journal_.clear();
  ending_ = frame.outcome == Outcome::kCut
                ? Ending{Ending::Kind::kCut, size(), ""}
                : Ending{Ending::Kind::kDamaged, frame.end, frame.reason.empty() ? "a check fails" : frame.reason};
  if (unpacked.segment.batches.empty()) return std::nullopt;
  return std::move(unpacked.segment);
}

std::optional<Segment> TraceFile::next_from_journal() {
  const auto block = journal_.find(number_);
  if (block == journal_.end()) return std::nullopt;
  Segment segment{.offset = offset_, .in_journal = true, .bytes = read_journal_block(file_, block->second)};
  if (segment.bytes.empty()) return std::nullopt;
  segment.batches.emplace_back(segment.bytes);
  ++number_;
  return segment;
}

void TraceFile::seek(uint64_t number, uint64_t offset) {
  number_ = number;
  offset_ = offset;
  ended_ = false;
  journal_.clear();
}

}  // namespace glidetrace
