#include "format/call.h"

#include <algorithm>

namespace glidetrace {

OwnedCall::OwnedCall(const Call& call) : call_(call), caller_(share(call.caller)) {
  Bytes no_output;
  const auto views = {&call_.data[0], &call_.data[1], &call_.data[2], &call_.vertices.words,
                      call_.answer ? &call_.answer->output : &no_output};
  size_t size = 0;
  for (const Bytes* view : views) size += view->size();
  storage_.reserve(size);
  for (Bytes* view : views) {
    append(storage_, *view);
    *view = Bytes(storage_).last(view->size());
  }
}

bool same_request(const Call& a, const Call& b) {
  if (a.signature != b.signature || a.is_stored != b.is_stored) return false;
  return std::equal(a.arguments.begin(), a.arguments.begin() + a.signature->argument_count, b.arguments.begin()) &&
         std::equal(a.data.begin(), a.data.end(), b.data.begin(), same_bytes) &&
         a.vertices.fields == b.vertices.fields && same_bytes(a.vertices.words, b.vertices.words);
}

bool same_answer(const Call& a, const Call& b) {
  if (!a.answer || !b.answer) return a.answer.has_value() == b.answer.has_value();
  return a.answer->result == b.answer->result && same_bytes(a.answer->output, b.answer->output);
}

}  // namespace glidetrace
