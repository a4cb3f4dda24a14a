// What kind of program is to be recorded, and how to make it load our libraries.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "format/base/text.h"
#include "replayer/capture/child_process.h"

namespace glidetrace {

enum class BinaryKind : uint8_t { kOther, kLinux32, kLinux64, kWindows32, kWindows64 };

constexpr bool is_windows(BinaryKind kind) { return kind == BinaryKind::kWindows32 || kind == BinaryKind::kWindows64; }

// By its first bytes. A script is kOther.
BinaryKind binary_kind(const Path& file);
std::string_view describe(BinaryKind kind);

class Program {
 public:
  // Throws Error if it is not found, or if we have no libraries for its kind.
  explicit Program(std::vector<std::string> command);
  Program(const Program&) = delete;
  Program& operator=(const Program&) = delete;
  ~Program();

  const Path& file() const { return file_; }
  BinaryKind kind() const { return kind_; }

  // False if it is evidently no driver for this program, or for one that it starts.
  bool may_load(BinaryKind driver) const;

  Launch launch() const;
  // An absolute path as the program names it.
  std::string its_name_for(const Path& path) const;
  // The same for a driver, which may have to go by another name for as long as this object lives.
  std::string its_name_for_driver(const Path& driver);

  // Why it may have made no Glide call.
  std::vector<std::string> reasons_for_silence() const;

 private:
  std::vector<std::string> command_;
  Path file_;
  BinaryKind kind_;
  std::optional<Path> driver_folder_;
};

}  // namespace glidetrace
