// What a program can do wrong. The Gpu warns of each, does what does least harm, and tells lint.
#pragma once

#include <string>
#include <vector>

#include "backend/diagnostics.h"
#include "format/call.h"

namespace glidetrace::iris {

enum class Misuse : uint8_t {
  kNoWindow,
  kUnbalancedPrimitive,
  kStackOverflow,
  kStackUnderflow,
  kMissingConfiguration,  // it has asked for a mode, and draws with no gconfig since
  kMissingPlanes,
  kWrongColorMode,
  kWrongMatrixMode,
  kUndefined,  // an index that nothing was defined for
  kBadValue,
  kBadSurface,
  kBeyondLimit,
};

class Misuses {
 public:
  struct Entry {
    Misuse kind;
    std::string message;
  };

  explicit Misuses(Diagnostics& diagnostics) : diagnostics_(diagnostics) {}

  void start_call(const Call& call) {
    function_ = call.signature->name;
    is_ours_ = call.synthetic;
    entries_.clear();
  }

  // The message leaves out what differs from call to call, so that one fault gives one warning.
  template <class... Args>
  void add(Misuse kind, fmt::format_string<Args...> format, Args&&... args) {
    if (is_ours_) return;
    entries_.push_back({kind, fmt::format(format, std::forward<Args>(args)...)});
    if (is_of_the_state(kind)) return diagnostics_.warn("{}", entries_.back().message);
    diagnostics_.warn("{}: {}", function_, entries_.back().message);
  }

  const std::vector<Entry>& of_last_call() const { return entries_; }

 private:
  // Any function may meet these.
  static bool is_of_the_state(Misuse kind) {
    return kind == Misuse::kNoWindow || kind == Misuse::kMissingConfiguration || kind == Misuse::kMissingPlanes;
  }

  Diagnostics& diagnostics_;
  std::string_view function_;
  bool is_ours_ = false;
  std::vector<Entry> entries_;
};

}  // namespace glidetrace::iris
