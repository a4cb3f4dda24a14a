// The field numbers of trace.proto, and the fixed bytes around its messages.
#pragma once

#include <array>
#include <cstdint>
#include <protozero/pbf_reader.hpp>

#include "format/base/bytes.h"

namespace glidetrace::wire {

constexpr uint32_t kFormatVersion = 2;

namespace trace {
constexpr uint32_t kHeader = 1, kBatch = 2, kCheck = 3, kIndex = 4;
}
namespace header {
constexpr uint32_t kVersion = 1, kApi = 2, kCommand = 3, kTime = 4, kBoard = 5, kWriter = 6, kDriver = 7,
                   kDriverIdentity = 8, kFirstFrame = 9, kJournalKey = 10;
}
namespace batch {
constexpr uint32_t kCall = 1, kPool = 2;
}
namespace call {
constexpr uint32_t kFunction = 1, kArgument = 2, kData = 3, kVertexFields = 4, kVertexCount = 5, kVertices = 6,
                   kResult = 7, kOutput = 8, kRepeats = 9, kSynthetic = 10, kChangesScreen = 11, kEndsFrame = 12,
                   kCaller = 13, kNewCaller = 14, kLaterCallers = 15, kFrameTime = 16, kIsStored = 17, kDepth = 18;
}
namespace caller {
constexpr uint32_t kThread = 1, kStack = 2;
}
namespace place {
constexpr uint32_t kModule = 1, kOffset = 2;
}
namespace data {
constexpr uint32_t kContent = 1, kBlob = 2;
}
namespace pool {
constexpr uint32_t kFields = 1, kCount = 2, kDistance = 3, kChanges = 4, kColumn = 5, kPlanes = 6, kScaled = 7;
}
namespace index {
constexpr uint32_t kSegment = 1, kEnd = 2, kCount = 3, kTriangles = 4, kResolution = 5, kInterrupted = 6, kCause = 7,
                   kCode = 8;
}
namespace segment {
constexpr uint32_t kOffset = 1, kStart = 2;
}
namespace position {
constexpr uint32_t kCalls = 1, kFrames = 2, kBlobs = 3;
}
namespace count {
constexpr uint32_t kFunction = 1, kCalls = 2;
}

// Cases for a switch over pbf_reader::tag_and_type(), so that a field of the wrong type is an unknown one.
constexpr uint32_t varint(uint32_t field) { return protozero::tag_and_type(field, protozero::pbf_wire_type::varint); }
constexpr uint32_t fixed32(uint32_t field) { return protozero::tag_and_type(field, protozero::pbf_wire_type::fixed32); }
constexpr uint32_t fixed64(uint32_t field) { return protozero::tag_and_type(field, protozero::pbf_wire_type::fixed64); }
constexpr uint32_t delimited(uint32_t field) {
  return protozero::tag_and_type(field, protozero::pbf_wire_type::length_delimited);
}

inline protozero::pbf_reader message(Bytes bytes) { return {as_text(bytes).data(), bytes.size()}; }

inline Bytes get_bytes(protozero::pbf_reader& reader) {
  const protozero::data_view view = reader.get_view();
  return text_bytes({view.data(), view.size()});
}

// Most take a byte or two, which protozero's own function reaches by a call.
inline uint64_t next_varint(const char*& next, const char* end) {
  if (next != end && static_cast<uint8_t>(*next) < 0x80) return static_cast<uint8_t>(*next++);
  if (end - next >= 2 && static_cast<uint8_t>(next[1]) < 0x80) {
    next += 2;
    return uint64_t{static_cast<uint8_t>(next[-1])} << 7 | (static_cast<uint8_t>(next[-2]) & 0x7FU);
  }
  const char* rest = next;
  const uint64_t value = protozero::decode_varint(&rest, end);
  next = rest;
  return value;
}

template <class Writer>
void add_bytes(Writer& writer, uint32_t field, Bytes bytes) {
  writer.add_bytes(field, bytes.empty() ? "" : as_text(bytes).data(), bytes.size());
}

// zstd passes over frames that start with these 8 bytes.
struct SkippableFrame {
  uint32_t magic;
  uint32_t size;
};
constexpr uint32_t kPaddingMagic = 0x184D2A50;

struct Preamble {
  SkippableFrame frame{0x184D2A5D, 16};
  std::array<char, 12> name{'g', 'l', 'i', 'd', 'e', 't', 'r', 'a', 'c', 'e', '\r', '\n'};
  uint32_t version = kFormatVersion;
};

struct Footer {
  SkippableFrame frame{0x184D2A5E, 8};
  uint64_t index_offset = 0;
};

// A journal block starts with this, and goes on with the calls of a Batch up to a byte that starts none.
struct JournalHeader {
  uint64_t key;
  uint64_t segment;  // the number of the segment that it will become
  uint64_t size;     // of the whole block
};

}  // namespace glidetrace::wire
