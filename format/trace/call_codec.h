// A call record as a Call message, and back.
#pragma once

#include <array>
#include <cstdint>

#include "format/api/family.h"

namespace glidetrace {

// For each of a call's data, the number of the blob that it is, or 0. Data that has a number and no bytes is a
// reference to an earlier blob.
using BlobNumbers = std::array<uint64_t, kMaxData>;

// What a Call message says of its caller: see callers.h.
struct CallerFields {
  uint16_t number = 0;
  Bytes definition;  // a Caller message
  Bytes later;       // the numbers of its repeats
};

// A request starts with the field of that number, which always has three bytes, so that it can be replaced.
constexpr size_t kCallerFieldSize = 3;
constexpr uint16_t kMaxCallerNumber = 0x3FFF;
constexpr uint16_t padded_caller_number(uint16_t number) { return 0x80 | (number & 0x7F) | (number << 1 & 0x7F00); }
constexpr uint16_t unpadded_caller_number(uint16_t bytes) { return (bytes & 0x7F) | (bytes >> 1 & 0x3F80); }

// Each of these writes some of a Call's fields and returns how many bytes they took. Protobuf lets a message be made
// by joining its parts, so a request can be stored before its answer is known.
size_t encode_request(const Call& call, const BlobNumbers& blobs, MutableBytes to, const CallerFields& caller = {});
size_t encode_answer(const Answer& answer, MutableBytes to);
size_t encode_frame_end(uint32_t microseconds, MutableBytes to);

// Room enough for all three, but for the definition of a caller.
size_t encoded_size_bound(const Call& call, size_t output_size);

// `call` comes to point into `message`. `call.repeat` counts draws too, and `call.vertices.words` is empty for
// vertices that are in a pool. `call.caller` is left alone. Throws Error or protozero::exception.
CallerFields decode_call(const Family& family, Bytes message, Call& call, BlobNumbers& blobs);

uint64_t new_blob_count(const Call& call, const BlobNumbers& blobs);

}  // namespace glidetrace
