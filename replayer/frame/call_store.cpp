#include "replayer/frame/call_store.h"

#include <algorithm>

#include "format/trace/call_codec.h"

namespace glidetrace {

void CallStore::add(const Call& call, uint64_t number) {
  constexpr size_t kBlockBytes = 256 * kKibibyte;
  const size_t bound = encoded_size_bound(call, call.answer ? call.answer->output.size() : 0);
  if (room_.size() < bound) {
    room_ = blocks_.emplace_back(std::max(bound, kBlockBytes));
    bytes_ += room_.size();
  }
  size_t size = encode_request(call, {}, room_);
  if (call.answer) size += encode_answer(*call.answer, room_.subspan(size));
  records_.push_back({number, room_.data(), static_cast<uint32_t>(size), call.signature->number});
  room_ = room_.subspan(size);
  bytes_ += sizeof(Record);
}

Call CallStore::operator[](size_t record) const {
  Call call;
  BlobNumbers none;
  decode_call(*family_, {records_[record].message, records_[record].size}, call, none);
  return call;
}

size_t CallStore::record_of(uint64_t number) const {
  const auto after = std::ranges::upper_bound(records_, number, {}, &Record::number);
  return static_cast<size_t>(std::max<ptrdiff_t>(after - records_.begin() - 1, 0));
}

}  // namespace glidetrace
