#include "replayer/frame/call_store.h"

#include <algorithm>

#include "format/trace/call_codec.h"

namespace glidetrace {

void CallStore::add(const Call& call, uint64_t number) {
  constexpr size_t kFirstBlock = 16 * kKibibyte, kLargestBlock = 256 * kKibibyte;
  const size_t bound = encoded_size_bound(call, call.answer ? call.answer->output.size() : 0);
  if (room_.size() < bound) {
    room_ = blocks_.emplace_back(std::max(bound, std::clamp(bytes_, kFirstBlock, kLargestBlock)));
    bytes_ += room_.size();
  }
  size_t size = encode_request(call, {}, room_);
  if (call.answer) size += encode_answer(*call.answer, room_.subspan(size));
  records_.push_back({number, call.is_stored ? 1U : 0U, call.depth, room_.data(), static_cast<uint32_t>(size),
                      call.signature->number, number_caller(call.caller)});
  room_ = room_.subspan(size);
  bytes_ += sizeof(Record);
}

uint16_t CallStore::number_caller(const Caller* caller) {
  if (caller == nullptr) return 0;
  if (const auto known = caller_numbers_.find(caller->key()); known != caller_numbers_.end()) return known->second;
  if (callers_.size() > UINT16_MAX) return 0;
  callers_.push_back(share(caller));
  for (const CodePlace& place : caller->stack()) bytes_ += sizeof place + place.module.size();
  return caller_numbers_[caller->key()] = static_cast<uint16_t>(callers_.size() - 1);
}

Call CallStore::operator[](size_t record) const {
  Call call;
  BlobNumbers none;
  decode_call(*family_, {records_[record].message, records_[record].size}, call, none);
  call.caller = caller(record);
  return call;
}

size_t CallStore::record_of(uint64_t number) const {
  const auto after =
      std::ranges::upper_bound(records_, number, {}, [](const Record& each) -> uint64_t { return each.number; });
  return static_cast<size_t>(std::max<ptrdiff_t>(after - records_.begin() - 1, 0));
}

}  // namespace glidetrace
