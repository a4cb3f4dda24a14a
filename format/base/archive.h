// Values as the bytes that this build holds them in, so that one function both saves and loads. It is no file format:
// only the same build can read them.
#pragma once

#include <map>
#include <string>
#include <type_traits>
#include <vector>

#include "format/base/bytes.h"
#include "format/base/error.h"

namespace glidetrace {

class Archive {
 public:
  static Archive saving_to(Buffer& bytes) { return {&bytes, {}}; }
  static Archive loading_from(Bytes bytes) { return {nullptr, bytes}; }

  bool loads() const { return saved_ == nullptr; }

  // Each is plain data, a container of such, or has a member archive(Archive&). Throws Error if the bytes run out.
  template <class... Values>
  void operator()(Values&... values) {
    (pass(values), ...);
  }

 private:
  Archive(Buffer* saved, Bytes rest) : saved_(saved), rest_(rest) {}

  void require(size_t bytes) const {
    if (loads() && bytes > rest_.size()) throw Error("it is cut short");
  }

  void pass_bytes(MutableBytes bytes) {
    if (!loads()) return append(*saved_, bytes);
    require(bytes.size());
    if (!bytes.empty()) std::memcpy(bytes.data(), rest_.data(), bytes.size());
    rest_ = rest_.subspan(bytes.size());
  }

  size_t pass_count(size_t count) {
    pass(count);
    require(count);
    return count;
  }

  template <class T>
  void pass(T& value) {
    if constexpr (requires { value.archive(*this); }) {
      value.archive(*this);
    } else if constexpr (std::is_trivially_copyable_v<T>) {
      pass_bytes(std::as_writable_bytes(std::span(&value, 1)));
    } else {
      if constexpr (requires { value.resize(0); }) value.resize(pass_count(value.size()));
      if constexpr (std::is_trivially_copyable_v<typename T::value_type>) {
        pass_bytes(std::as_writable_bytes(std::span(value)));
      } else {
        for (auto& each : value) pass(each);
      }
    }
  }

  template <class Key, class Value>
  void pass(std::map<Key, Value>& map) {
    std::vector<std::pair<Key, Value>> entries(map.begin(), map.end());
    entries.resize(pass_count(entries.size()));
    for (auto& [key, value] : entries) (*this)(key, value);
    if (loads()) map = {entries.begin(), entries.end()};
  }

  Buffer* saved_;
  Bytes rest_;
};

}  // namespace glidetrace
