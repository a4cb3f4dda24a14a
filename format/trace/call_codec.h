// A call record as a Call message, and back.
#pragma once

#include <array>
#include <cstdint>

#include "format/api/family.h"

namespace glidetrace {

// For each of a call's data, the number of the blob that it is, or 0. Data that has a number and no bytes is a
// reference to an earlier blob.
using BlobNumbers = std::array<uint64_t, kMaxData>;

// Each of these writes some of a Call's fields and returns how many bytes they took. Protobuf lets a message be made
// by joining its parts, so a request can be stored before its answer is known.
size_t encode_request(const Call& call, const BlobNumbers& blobs, MutableBytes to);
size_t encode_answer(const Answer& answer, MutableBytes to);
size_t encode_frame_end(MutableBytes to);

// Room enough for all three.
size_t encoded_size_bound(const Call& call, size_t output_size);

// `call` comes to point into `message`. `call.repeat` counts draws too, and `call.vertices.words` is empty for
// vertices that are in a pool. Throws Error or protozero::exception.
void decode_call(const Family& family, Bytes message, Call& call, BlobNumbers& blobs);

uint64_t new_blob_count(const Call& call, const BlobNumbers& blobs);

}  // namespace glidetrace
