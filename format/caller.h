// The code of the title's that a call came from.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

namespace glidetrace {

// The same in every run, wherever the module is loaded.
struct CodePlace {
  std::string module;   // its file's name; empty for code that is in no module
  uint64_t offset = 0;  // ELF: the address that it was linked for. PE: from the base of the image

  // "game.exe+0x1a2b"
  std::string text() const;
  auto operator<=>(const CodePlace&) const = default;
};

// Always owned by a shared_ptr. Calls only point at it, and whoever keeps a call takes a share().
class Caller : public std::enable_shared_from_this<Caller> {
 public:
  static constexpr size_t kDeepestStack = 64;

  Caller(uint32_t thread, std::vector<CodePlace> stack);

  // From 1, in the order of their first calls.
  uint32_t thread() const { return thread_; }
  // Return addresses, from the call's own outward. There is at least one.
  const std::vector<CodePlace>& stack() const { return stack_; }
  // A hash of both.
  uint64_t key() const { return key_; }

 private:
  uint32_t thread_;
  std::vector<CodePlace> stack_;
  uint64_t key_;
};

using SharedCaller = std::shared_ptr<const Caller>;

inline SharedCaller share(const Caller* caller) { return caller != nullptr ? caller->shared_from_this() : nullptr; }

}  // namespace glidetrace
