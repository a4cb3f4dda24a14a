#include "format/trace/call_codec.h"

#include <protozero/basic_pbf_writer.hpp>
#include <protozero/buffer_fixed.hpp>

#include "format/base/error.h"
#include "format/limits.h"
#include "format/trace/wire.h"

namespace glidetrace {
namespace {

class FixedWriter : public protozero::basic_pbf_writer<protozero::fixed_size_buffer_adaptor> {
 public:
  explicit FixedWriter(protozero::fixed_size_buffer_adaptor& buffer) : basic_pbf_writer(buffer), buffer_(buffer) {}

  // The next `size` bytes are a message. After a nested writer of a known size, protozero's assertions fail.
  void start_message(uint32_t field, size_t size) {
    protozero::add_varint_to_buffer(&buffer_, wire::delimited(field));
    protozero::add_varint_to_buffer(&buffer_, size);
  }

 private:
  protozero::fixed_size_buffer_adaptor& buffer_;
};

template <class Write>
size_t encode(MutableBytes to, Write write) {
  protozero::fixed_size_buffer_adaptor buffer(reinterpret_cast<char*>(to.data()), to.size());
  FixedWriter out(buffer);
  write(out);
  return buffer.size();
}

void encode_data(FixedWriter& out, Bytes content, uint64_t blob) {
  size_t size = blob != 0 ? 1 + protozero::length_of_varint(blob) : 0;
  if (!content.empty()) size += 1 + protozero::length_of_varint(content.size()) + content.size();
  out.start_message(wire::call::kData, size);
  if (!content.empty()) wire::add_bytes(out, wire::data::kContent, content);
  if (blob != 0) out.add_uint64(wire::data::kBlob, blob);
}

void decode_data(protozero::pbf_reader in, Bytes& content, uint64_t& blob) {
  while (in.next()) {
    switch (in.tag_and_type()) {
      case wire::delimited(wire::data::kContent): content = wire::get_bytes(in); break;
      case wire::varint(wire::data::kBlob): blob = in.get_uint64(); break;
      default: in.skip();
    }
  }
  if (content.size() > kMaxDataBytes) throw Error("data exceeds the limit of {} a pointer", byte_size(kMaxDataBytes));
}

std::array<const char*, 2> ends_of(protozero::data_view view) { return {view.data(), view.data() + view.size()}; }

void validate_vertices(const Call& call) {
  const Vertices& vertices = call.vertices;
  if (vertices.count > kMaxVertices) throw Error("a call exceeds the limit of {} vertices", kMaxVertices);
  const bool fields_known = vertices.fields.bits() <= FieldSet::kAll;
  const bool placed = vertices.count == 0 || (vertices.fields.has(Field::kX) && vertices.fields.has(Field::kY));
  const bool sized = vertices.words.empty() ||
                     (vertices.words.size() == vertices.count * vertices.fields.size() * 4 && call.repeat == 1);
  if (!fields_known || !placed || !sized || (vertices.count > 0 && call.signature->kind != Kind::kDraw)) {
    throw Error("{} has malformed vertices", call.signature->name);
  }
}

}  // namespace

[[gnu::flatten]] size_t encode_request(const Call& call, const BlobNumbers& blobs, MutableBytes to,
                                       const CallerFields& caller) {
  const size_t start = caller.number != 0 ? kCallerFieldSize : 0;
  to[0] = std::byte{wire::varint(wire::call::kCaller)};
  store(&to[1], padded_caller_number(caller.number));
  return start + encode(to.subspan(start), [&](FixedWriter& out) {
           out.add_uint32(wire::call::kFunction, call.signature->number);
           if (!caller.definition.empty()) wire::add_bytes(out, wire::call::kNewCaller, caller.definition);
           out.add_packed_uint32(wire::call::kArgument, call.arguments.begin(),
                                 call.arguments.begin() + call.signature->argument_count);
           for (size_t i = 0; i < call.signature->data_count; ++i) encode_data(out, call.data[i], blobs[i]);
           if (call.vertices.count > 0) {
             out.add_uint32(wire::call::kVertexFields, call.vertices.fields.bits());
             out.add_uint32(wire::call::kVertexCount, call.vertices.count);
             wire::add_bytes(out, wire::call::kVertices, call.vertices.words);
           }
           if (call.repeat > 1) out.add_uint32(wire::call::kRepeats, call.repeat - 1);
           if (call.synthetic) out.add_bool(wire::call::kSynthetic, true);
           if (call.changes_screen) out.add_bool(wire::call::kChangesScreen, true);
           if (call.is_stored) out.add_bool(wire::call::kIsStored, true);
           if (call.depth > 0) out.add_uint32(wire::call::kDepth, call.depth);
         });
}

size_t encode_answer(const Answer& answer, MutableBytes to) {
  return encode(to, [&](FixedWriter& out) {
    out.add_uint32(wire::call::kResult, answer.result);
    if (!answer.output.empty()) wire::add_bytes(out, wire::call::kOutput, answer.output);
  });
}

size_t encode_frame_end(uint32_t microseconds, MutableBytes to) {
  return encode(to, [&](FixedWriter& out) {
    out.add_bool(wire::call::kEndsFrame, true);
    if (microseconds > 0) out.add_uint32(wire::call::kFrameTime, microseconds);
  });
}

size_t encoded_size_bound(const Call& call, size_t output_size) {
  constexpr size_t kEverythingElse = 256;
  size_t size = kEverythingElse + call.vertices.words.size() + output_size;
  for (const Bytes data : call.data) size += data.size();
  return size;
}

CallerFields decode_call(const Family& family, Bytes message, Call& call, BlobNumbers& blobs) {
  // One by one, since compilers clear the whole with a slow string instruction.
  call.arguments = {};
  call.data = {};
  call.vertices = {};
  call.answer.reset();
  call.repeat = 1;
  call.synthetic = call.changes_screen = call.ends_frame = call.is_stored = false;
  call.depth = 0;
  call.frame_microseconds = 0;
  blobs = {};
  CallerFields caller;
  uint32_t function = 0;
  size_t arguments = 0;
  size_t data = 0;
  const auto answer = [&]() -> Answer& { return call.answer ? *call.answer : call.answer.emplace(); };
  for (protozero::pbf_reader in = wire::message(message); in.next();) {
    switch (in.tag_and_type()) {
      case wire::varint(wire::call::kFunction): function = in.get_uint32(); break;
      case wire::delimited(wire::call::kArgument):
        for (auto [next, end] = ends_of(in.get_view()); next != end;)
          call.arguments[arguments++ % kMaxArguments] = static_cast<uint32_t>(wire::next_varint(next, end));
        break;
      case wire::delimited(wire::call::kData):
        decode_data(in.get_message(), call.data[data % kMaxData], blobs[data % kMaxData]);
        ++data;
        break;
      case wire::varint(wire::call::kVertexFields): call.vertices.fields = FieldSet(in.get_uint32()); break;
      case wire::varint(wire::call::kVertexCount): call.vertices.count = in.get_uint32(); break;
      case wire::delimited(wire::call::kVertices): call.vertices.words = wire::get_bytes(in); break;
      case wire::varint(wire::call::kResult): answer().result = in.get_uint32(); break;
      case wire::delimited(wire::call::kOutput): answer().output = wire::get_bytes(in); break;
      case wire::varint(wire::call::kRepeats): call.repeat = in.get_uint32() + 1; break;
      case wire::varint(wire::call::kSynthetic): call.synthetic = in.get_uint32() != 0; break;
      case wire::varint(wire::call::kChangesScreen): call.changes_screen = in.get_uint32() != 0; break;
      case wire::varint(wire::call::kEndsFrame): call.ends_frame = in.get_uint32() != 0; break;
      case wire::varint(wire::call::kCaller): caller.number = in.get_uint32() & kMaxCallerNumber; break;
      case wire::delimited(wire::call::kNewCaller): caller.definition = wire::get_bytes(in); break;
      case wire::delimited(wire::call::kLaterCallers): caller.later = wire::get_bytes(in); break;
      case wire::varint(wire::call::kIsStored): call.is_stored = in.get_uint32() != 0; break;
      case wire::varint(wire::call::kDepth): call.depth = static_cast<uint8_t>(in.get_uint32()); break;
      case wire::varint(wire::call::kFrameTime): call.frame_microseconds = in.get_uint32(); break;
      default: in.skip();
    }
  }
  call.signature = family.find(function);
  if (call.signature == nullptr) throw Error("{} has no function number {}", family.name, function);
  if (arguments != call.signature->argument_count || data != call.signature->data_count) {
    throw Error("{} has the wrong number of arguments", call.signature->name);
  }
  const bool may_repeat = !call.ends_frame && data == 0 && (call.kind() == Kind::kQuery || call.vertices.count > 0);
  if (call.repeat != 1 && (call.repeat == 0 || !may_repeat)) throw Error("{} cannot repeat", call.signature->name);
  validate_vertices(call);
  return caller;
}

uint64_t new_blob_count(const Call& call, const BlobNumbers& blobs) {
  uint64_t count = 0;
  for (size_t i = 0; i < kMaxData; ++i) count += blobs[i] != 0 && !call.data[i].empty() ? 1 : 0;
  return count;
}

}  // namespace glidetrace
