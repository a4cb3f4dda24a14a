// Files by offset, and shared mappings of them. Failures throw Error with the file's name.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <utility>

#include "format/base/bytes.h"
#include "format/base/text.h"

namespace glidetrace {

// What is stored here reaches the file even if the process is killed.
class Mapping {
 public:
  explicit Mapping(MutableBytes memory) : memory_(memory) {}
  Mapping(Mapping&& other) noexcept : memory_(std::exchange(other.memory_, {})) {}
  Mapping& operator=(Mapping&& other) noexcept {
    std::swap(memory_, other.memory_);
    return *this;
  }
  ~Mapping();

  MutableBytes memory() const { return memory_; }

 private:
  MutableBytes memory_;
};

class HiddenDescriptor;

class File {
 public:
  // Offsets of mappings are multiples of this, which is what Windows asks for.
  static constexpr uint64_t kMapAlignment = 64 * kKibibyte;

  // A writer locks this one byte, which is beyond any that is read.
  static constexpr int64_t kWriterLockOffset = int64_t{1} << 48;

  // In a title's process, which may close or reuse any descriptor that it can see.
  enum class Visibility : uint8_t { kPlain, kHidden };

  static File open_to_read(const Path& path);
  // A file has one writer at a time: nothing if it has one already.
  static std::optional<File> open_to_update(const Path& path);
  // Nothing if the name is taken.
  static std::optional<File> create(const Path& path, Visibility visibility = Visibility::kPlain);
  // For append() alone, by any number of processes. It is hidden, and may be a device or a pipe.
  static File open_to_append(const Path& path);

  File(File&& other) noexcept
      : path_(std::move(other.path_)),
        handle_(std::exchange(other.handle_, kClosed)),
        hidden_(std::move(other.hidden_)) {}
  File& operator=(File&& other) noexcept {
    std::swap(path_, other.path_);
    std::swap(handle_, other.handle_);
    std::swap(hidden_, other.hidden_);
    return *this;
  }
  ~File() { close(); }

  const Path& path() const { return path_; }
  // False if a thread of ours cannot use it safely while the title runs on.
  bool suits_other_threads() const;
  uint64_t size() const;
  // Its identity, size and times: it is another once the file has been written to or replaced.
  std::string stamp() const;
  // Returns the part of `to` that the file had bytes for.
  MutableBytes read(uint64_t offset, MutableBytes to) const;
  void write(uint64_t offset, Bytes bytes) const;
  void append(Bytes bytes) const;
  void truncate(uint64_t size) const;
  // Claims the disk space first, so that a full disk is an Error here and not a fault at some later store.
  Mapping map(uint64_t offset, size_t size) const;
  void close();

 private:
  static constexpr intptr_t kClosed = -1;

  File(Path path, intptr_t handle) : path_(std::move(path)), handle_(handle) {}

  // Throws if `work`, which is given the descriptor, returns an error number.
  template <class Work>
  void use(std::string_view action, Work work) const;

  Path path_;
  intptr_t handle_;
  std::shared_ptr<HiddenDescriptor> hidden_;  // in place of the handle
};

inline Buffer read_file(const Path& path, size_t at_most) {
  const File file = File::open_to_read(path);
  Buffer content(static_cast<size_t>(std::min<uint64_t>(file.size(), at_most)));
  content.resize(file.read(0, content).size());
  return content;
}

}  // namespace glidetrace
