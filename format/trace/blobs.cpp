#include "format/trace/blobs.h"

#include "format/base/error.h"

namespace glidetrace {

BlobNamer::Name BlobNamer::name(Bytes content) {
  const auto [known, is_new] = numbers_.try_emplace(hash128(content), count_ + 1);
  const Name name{known->second, is_new};
  if (is_new) {
    ++count_;
    window_.emplace_back(known->first, content.size());
    window_bytes_ += content.size();
    for (; window_bytes_ > kBlobWindowBytes; window_.pop_front()) {
      window_bytes_ -= window_.front().second;
      numbers_.erase(window_.front().first);
    }
  }
  return name;
}

std::map<uint64_t, Buffer> BlobStore::restart(uint64_t count) {
  std::map<uint64_t, Buffer> held;
  for (Buffer& content : window_) held.emplace(++first_, std::move(content));
  window_.clear();
  window_bytes_ = 0;
  first_ = count;
  return held;
}

void BlobStore::add(uint64_t number, Bytes content) {
  if (number != count() + 1 || content.size() < kSmallestBlob) throw Error("blob {} is out of place", number);
  window_.emplace_back(content.begin(), content.end());
  window_bytes_ += content.size();
}

Bytes BlobStore::find(uint64_t number) const {
  if (number <= first_ || number > count()) return {};
  return window_[static_cast<size_t>(number - first_ - 1)];
}

void BlobStore::trim() {
  for (; window_bytes_ > kBlobWindowBytes; window_.pop_front(), ++first_) window_bytes_ -= window_.front().size();
}

}  // namespace glidetrace
