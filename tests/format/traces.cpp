#include "tests/format/traces.h"

#include <algorithm>

namespace glidetrace {

Buffer RandomCalls::bytes(size_t size) {
  Buffer result(size + 3);
  for (size_t i = 0; i < size; i += 4) store(&result[i], static_cast<uint32_t>(random_()));
  result.resize(size);
  return result;
}

uint32_t RandomCalls::word() {
  constexpr std::array<uint32_t, 8> kAwkward = {0, 1, 127, 128, 0x80000000, 0x7F800001, 0xFFC00000, 0xFFFFFFFF};
  return below(2) == 0 ? kAwkward[below(kAwkward.size())] : static_cast<uint32_t>(random_());
}

Buffer RandomCalls::data() {
  constexpr std::array<size_t, 6> kSizes = {0, 1, 127, kSmallestBlob - 1, kSmallestBlob, 3000};
  if (below(3) != 0) earlier_data_ = bytes(kSizes[below(kSizes.size())]);
  return earlier_data_;
}

OwnedCall RandomCalls::call(const Signature& signature) {
  Call made{&signature};
  std::generate_n(made.arguments.begin(), signature.argument_count, [&] { return word(); });
  const std::array<Buffer, kMaxData + 1> content = {data(), data(), data(), data()};
  std::copy_n(content.begin(), signature.data_count, made.data.begin());
  if (signature.answers && below(8) != 0) made.answer = Answer{word(), content.back()};
  Buffer vertices;
  if (signature.kind == Kind::kDraw && below(8) != 0) {
    const FieldSet fields = FieldSet(below(2) == 0 ? 0 : below(FieldSet::kAll + 1)) | FieldSet{Field::kX, Field::kY};
    const uint32_t count = 1 + below(40);
    for (size_t i = 0; i < count * fields.size(); ++i) append_value(vertices, word());
    made.vertices = {fields, count, vertices};
  }
  made.synthetic = below(8) == 0;
  made.changes_screen = below(8) == 0;
  made.ends_frame = below(50) == 0;
  return OwnedCall(made);
}

Calls RandomCalls::every_function(Api api, int times) {
  std::vector<const Signature*> order;
  for (const Signature* signature : family(api).signatures) {
    if (signature != nullptr) order.insert(order.end(), static_cast<size_t>(times), signature);
  }
  std::shuffle(order.begin(), order.end(), random_);
  Calls calls;
  for (const Signature* signature : order) calls.insert(calls.end(), below(5) == 0 ? 3 : 1, call(*signature));
  Call last = make_call(api, Function::grBufferSwap);
  last.ends_frame = true;
  calls.emplace_back(last);
  return calls;
}

OwnedCall swap_call() {
  Call call = make_call(Api::kGlide3, Function::grBufferSwap);
  call.ends_frame = true;
  return OwnedCall(call);
}

OwnedCall download_call(Bytes texels) {
  return OwnedCall(make_call(Api::kGlide3, Function::grTexDownloadMipMap, {}, texels));
}

std::unique_ptr<TraceWriter> start_trace(const Path& path, Api api, const Calls& calls) {
  auto writer = std::make_unique<TraceWriter>(File::create(path).value(), Header{.api = api});
  for (const OwnedCall& call : calls) writer->write(*call);
  return writer;
}

Calls read_calls(TraceReader& reader) {
  Calls calls;
  while (const Call* call = reader.next()) calls.insert(calls.end(), call->repeat, OwnedCall(*call));
  return calls;
}

Calls read_calls(const Path& path) {
  TraceReader reader(path);
  return read_calls(reader);
}

bool same_calls(std::span<const OwnedCall> a, std::span<const OwnedCall> b) {
  return std::ranges::equal(a, b, [](const OwnedCall& x, const OwnedCall& y) {
    return same_request(*x, *y) && same_answer(*x, *y) && x->synthetic == y->synthetic &&
           x->changes_screen == y->changes_screen && x->ends_frame == y->ends_frame;
  });
}

}  // namespace glidetrace
