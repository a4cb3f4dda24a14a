// Calls kept in memory, in little more than the bytes of their vertices and data.
#pragma once

#include <unordered_map>
#include <vector>

#include "format/api/family.h"

namespace glidetrace {

// A record is a call, or a run of equal queries. Records count from 0.
class CallStore {
 public:
  explicit CallStore(Api api) : family_(&family(api)) {}

  // Numbers have to rise.
  void add(const Call& call, uint64_t number);

  size_t size() const { return records_.size(); }
  size_t bytes() const { return bytes_; }
  // It points into the store, where equal callers are the same object.
  Call operator[](size_t record) const;
  const Signature& signature(size_t record) const { return *family_->find(records_[record].function); }
  uint64_t number(size_t record) const { return records_[record].number; }
  // As Call has them.
  Kind kind(size_t record) const { return is_stored(record) ? Kind::kIgnored : signature(record).kind; }
  bool is_stored(size_t record) const { return records_[record].is_stored != 0; }
  size_t depth(size_t record) const { return records_[record].depth; }
  const Caller* caller(size_t record) const { return callers_[records_[record].caller].get(); }
  // The last record that starts at or before a call, or else the first.
  size_t record_of(uint64_t number) const;

 private:
  uint16_t number_caller(const Caller* caller);

  struct Record {
    uint64_t number : 55;
    uint64_t is_stored : 1;
    uint64_t depth : 8;
    const std::byte* message;
    uint32_t size;
    FunctionNumber function;
    uint16_t caller;
  };

  const Family* family_;
  std::vector<Record> records_;
  std::vector<SharedCaller> callers_{nullptr};  // Those beyond what a record can name are dropped.
  std::unordered_map<uint64_t, uint16_t> caller_numbers_;
  std::vector<Buffer> blocks_;
  MutableBytes room_;
  size_t bytes_ = 0;
};

}  // namespace glidetrace
