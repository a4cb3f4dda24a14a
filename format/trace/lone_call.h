// A short way from the journal into a batch, for the commonest calls of IRIS GL.
#pragma once

#include <protozero/varint.hpp>

#include "format/trace/call_codec.h"
#include "format/trace/wire.h"

namespace glidetrace {

inline bool starts_with_caller(Bytes message) {
  return message.size() > kCallerFieldSize && message[0] == std::byte{wire::varint(wire::call::kCaller)};
}

// A small request with no data and no answer that is no part of a run. Where each vertex and each normal is a call,
// most are such, and they take a fraction of the work.
class LoneCall {
 public:
  // False for any other message. It sets as much of `call` as an index looks at.
  [[gnu::flatten]] bool parse(const Family& family, Bytes message, Call& call) {
    constexpr size_t kLongest = 0x7F;
    if (message.size() > kLongest || !starts_with_caller(message)) return false;
    caller_ = unpadded_caller_number(load<uint16_t>(&message[1]));
    start_ = next_ = as_text(message).data() + kCallerFieldSize;
    end_ = as_text(message).data() + message.size();
    call.signature = family.find(number(wire::call::kFunction));
    if (call.signature == nullptr || call.signature->data_count > 0 || call.signature->answers) return false;
    const std::string_view arguments = bytes(wire::call::kArgument);
    size_t count = 0;
    for (const char *each = arguments.data(), *end = each + arguments.size(); each != end; ++count)
      call.arguments[count % kMaxArguments] = static_cast<uint32_t>(wire::next_varint(each, end));
    call.vertices.fields = FieldSet(number(wire::call::kVertexFields));
    call.vertices.count = number(wire::call::kVertexCount);
    before_vertices_ = next_;
    call.vertices.words = text_bytes(bytes(wire::call::kVertices));
    after_vertices_ = next_;
    call.changes_screen = number(wire::call::kChangesScreen) != 0;
    call.is_stored = number(wire::call::kIsStored) != 0;
    number(wire::call::kDepth);
    return next_ == end_ && count == call.signature->argument_count && has_sound_vertices(call);
  }

  // As a run of one would be, without its vertices.
  void append_to(std::string& batch) const {
    std::array<char, 2 + 0x7F> field;
    char* end = std::copy(after_vertices_, end_, std::copy(start_, before_vertices_, &field[2]));
    if (caller_ != 0) {
      *end++ = static_cast<char>(wire::varint(wire::call::kCaller));
      end += protozero::write_varint(end, caller_);
    }
    field[0] = static_cast<char>(wire::delimited(wire::batch::kCall));
    field[1] = static_cast<char>(end - &field[2]);
    batch.append(field.data(), size_t(end - field.data()));
  }

 private:
  static bool has_sound_vertices(const Call& call) {
    const auto& [fields, count, words] = call.vertices;
    if (count == 0) return fields == FieldSet() && words.data() == nullptr;
    return call.signature->kind == Kind::kDraw && fields.bits() <= FieldSet::kAll && fields.has(Field::kX) &&
           fields.has(Field::kY) && words.size() == uint64_t{count} * fields.size() * 4;
  }

  bool take(uint32_t key) {
    const char* rest = next_;
    if (rest == end_ || wire::next_varint(rest, end_) != key) return false;
    next_ = rest;
    return true;
  }
  // These two give nothing unless that is the next field.
  uint32_t number(uint32_t field) { return take(wire::varint(field)) ? uint32_t(wire::next_varint(next_, end_)) : 0; }
  std::string_view bytes(uint32_t field) {
    if (!take(wire::delimited(field))) return {};
    const uint64_t size = wire::next_varint(next_, end_);
    if (size > uint64_t(end_ - next_)) throw protozero::end_of_buffer_exception();
    return {std::exchange(next_, next_ + size), size_t(size)};
  }

  uint16_t caller_ = 0;
  const char* start_ = nullptr;
  const char* next_ = nullptr;
  const char* end_ = nullptr;
  const char* before_vertices_ = nullptr;
  const char* after_vertices_ = nullptr;
};

}  // namespace glidetrace
