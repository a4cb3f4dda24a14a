#include "format/trace/index.h"

#include <protozero/pbf_writer.hpp>

#include <limits>

#include "format/base/error.h"
#include "format/limits.h"
#include "format/trace/wire.h"

namespace glidetrace {
namespace {

constexpr uint32_t kMaxScreenModes = 256;

void encode_position(protozero::pbf_writer& parent, uint32_t field, const Position& position) {
  protozero::pbf_writer out(parent, field);
  out.add_uint64(wire::position::kCalls, position.calls);
  out.add_uint64(wire::position::kFrames, position.frames);
  out.add_uint64(wire::position::kBlobs, position.blobs);
}

Position decode_position(protozero::pbf_reader in) {
  Position position;
  while (in.next()) {
    switch (in.tag_and_type()) {
      case wire::varint(wire::position::kCalls): position.calls = in.get_uint64(); break;
      case wire::varint(wire::position::kFrames): position.frames = in.get_uint64(); break;
      case wire::varint(wire::position::kBlobs): position.blobs = in.get_uint64(); break;
      default: in.skip();
    }
  }
  return position;
}

Index::Segment decode_segment(protozero::pbf_reader in) {
  Index::Segment segment;
  while (in.next()) {
    switch (in.tag_and_type()) {
      case wire::varint(wire::segment::kOffset): segment.offset = in.get_uint64(); break;
      case wire::delimited(wire::segment::kStart): segment.start = decode_position(in.get_message()); break;
      default: in.skip();
    }
  }
  return segment;
}

bool is_in_order(const Position& a, const Position& b) {
  return a.calls <= b.calls && a.frames <= b.frames && a.blobs <= b.blobs;
}

uint64_t& count_of(Index& index, size_t function) {
  if (function >= index.calls_by_function.size()) index.calls_by_function.resize(function + 1);
  return index.calls_by_function[function];
}

void decode_count(protozero::pbf_reader in, Index& index) {
  uint32_t function = 0;
  uint64_t calls = 0;
  while (in.next()) {
    switch (in.tag_and_type()) {
      case wire::varint(wire::count::kFunction): function = in.get_uint32(); break;
      case wire::varint(wire::count::kCalls): calls = in.get_uint64(); break;
      default: in.skip();
    }
  }
  if (function <= std::numeric_limits<FunctionNumber>::max()) count_of(index, function) = calls;
}

}  // namespace

std::string Index::encode() const {
  std::string message;
  protozero::pbf_writer out(message);
  for (const Segment& segment : segments) {
    protozero::pbf_writer nested(out, wire::index::kSegment);
    nested.add_uint64(wire::segment::kOffset, segment.offset);
    encode_position(nested, wire::segment::kStart, segment.start);
  }
  encode_position(out, wire::index::kEnd, end);
  for (uint32_t function = 0; function < calls_by_function.size(); ++function) {
    if (calls_by_function[function] == 0) continue;
    protozero::pbf_writer nested(out, wire::index::kCount);
    nested.add_uint32(wire::count::kFunction, function);
    nested.add_uint64(wire::count::kCalls, calls_by_function[function]);
  }
  out.add_uint64(wire::index::kTriangles, triangles);
  out.add_packed_uint32(wire::index::kResolution, resolutions.begin(), resolutions.end());
  if (fate.interrupted) out.add_bool(wire::index::kInterrupted, true);
  if (fate.cause != Fate::Cause::kUnknown) out.add_uint32(wire::index::kCause, uint32_t(fate.cause));
  if (fate.code != 0) out.add_uint32(wire::index::kCode, fate.code);
  return message;
}

Index Index::decode(Bytes message, uint64_t end_offset) {
  Index index;
  for (protozero::pbf_reader in = wire::message(message); in.next();) {
    switch (in.tag_and_type()) {
      case wire::delimited(wire::index::kSegment): {
        const Segment segment = decode_segment(in.get_message());
        const Segment last = index.segments.empty() ? Segment() : index.segments.back();
        if (segment.offset <= last.offset || segment.offset >= end_offset || !is_in_order(last.start, segment.start))
          throw Error("its segments are out of order or beyond the end of the file");
        if (index.segments.size() == kMaxSegments) throw Error("it exceeds the limit of {} segments", kMaxSegments);
        index.segments.push_back(segment);
        break;
      }
      case wire::delimited(wire::index::kEnd): index.end = decode_position(in.get_message()); break;
      case wire::delimited(wire::index::kCount): decode_count(in.get_message(), index); break;
      case wire::varint(wire::index::kTriangles): index.triangles = in.get_uint64(); break;
      case wire::delimited(wire::index::kResolution):
        for (const uint32_t resolution : in.get_packed_uint32()) {
          if (resolution < kMaxScreenModes) index.resolutions.insert(resolution);
        }
        break;
      case wire::varint(wire::index::kInterrupted): index.fate.interrupted = in.get_uint32() != 0; break;
      case wire::varint(wire::index::kCause):
        if (const uint32_t cause = in.get_uint32(); cause <= uint32_t(Fate::Cause::kDiskFull))
          index.fate.cause = static_cast<Fate::Cause>(cause);
        break;
      case wire::varint(wire::index::kCode): index.fate.code = in.get_uint32(); break;
      default: in.skip();
    }
  }
  if (index.end.frames > index.end.calls ||
      (!index.segments.empty() && !is_in_order(index.segments.back().start, index.end)))
    throw Error("its totals cannot be right");
  return index;
}

void IndexBuilder::count(const Signature& signature, uint64_t calls) {
  index_.end.calls += calls;
  count_of(index_, signature.number) += calls;
}

void IndexBuilder::add(const Family& family, const Call& call, uint64_t new_blobs) {
  count(*call.signature, call.repeat);
  index_.end.frames += call.ends_frame ? 1 : 0;
  index_.end.blobs += new_blobs;
  index_.triangles += family.triangle_count(call) * call.repeat;
  if (call.role() == Role::kOpens && !call.refused() && family.screen_mode(call) < family.screen_modes.size())
    index_.resolutions.insert(family.screen_mode(call));
  screen_changed_ = (screen_changed_ || call.changes_screen) && !call.ends_frame;
}

Index IndexBuilder::result() const {
  Index index = index_;
  index.end.frames += screen_changed_ ? 1 : 0;
  return index;
}

}  // namespace glidetrace
