// Calls kept in memory, in little more than the bytes of their vertices and data.
#pragma once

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
  // It points into the store.
  Call operator[](size_t record) const;
  const Signature& signature(size_t record) const { return *family_->find(records_[record].function); }
  uint64_t number(size_t record) const { return records_[record].number; }
  // The last record that starts at or before a call, or else the first.
  size_t record_of(uint64_t number) const;

 private:
  struct Record {
    uint64_t number;
    const std::byte* message;
    uint32_t size;
    FunctionNumber function;
  };

  const Family* family_;
  std::vector<Record> records_;
  std::vector<Buffer> blocks_;
  MutableBytes room_;
  size_t bytes_ = 0;
};

}  // namespace glidetrace
