#pragma once

#include "format/trace/call_codec.h"

namespace glidetrace::fuzz {

// As a Call message.
inline Buffer encoded(const Call& call) {
  Buffer message(encoded_size_bound(call, call.answer ? call.answer->output.size() : 0));
  size_t size = encode_request(call, {}, message);
  if (call.answer) size += encode_answer(*call.answer, MutableBytes(message).subspan(size));
  if (call.ends_frame) size += encode_frame_end(0, MutableBytes(message).subspan(size));
  message.resize(size);
  return message;
}

}  // namespace glidetrace::fuzz
