// The mistakes that an API's guide warns of.
#pragma once

#include <fmt/format.h>

#include <cstdint>
#include <functional>
#include <map>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "format/call_set.h"
#include "format/trace/trace_reader.h"
#include "replayer/explainer.h"

namespace glidetrace {

struct LintRule {
  std::string_view name;
  std::string_view remedy;
};

// All the calls that break a rule. The rest is about the first of them.
struct Finding {
  const LintRule* rule;
  uint64_t count;
  uint64_t call;
  uint64_t frame;
  std::string_view function;
  std::string message;
  SharedCaller caller;
};

// Counts a call once for each rule, and words only the first.
class FindingList {
 public:
  void start_call(uint64_t number, uint64_t frame, const Call& call) {
    now_ = {nullptr, 0, number, frame, call.signature->name};
    caller_ = call.caller;
    broken_.clear();
  }

  template <class... Args>
  void add(const LintRule& rule, fmt::format_string<Args...> format, Args&&... args) {
    if (overlooks_) return;
    const auto [entry, is_new] = entries_.try_emplace(&rule, Entry{findings_.size(), now_.call});
    if (is_new) {
      findings_.push_back({&rule, 1, now_.call, now_.frame, now_.function,
                           fmt::format(format, std::forward<Args>(args)...), share(caller_)});
    } else if (std::exchange(entry->second.last_call, now_.call) != now_.call) {
      ++findings_[entry->second.index].count;
    } else {
      return;
    }
    broken_.push_back(&rule);
  }

  // Until it is told otherwise, it takes no finding.
  void overlook(bool overlooks) { overlooks_ = overlooks; }

  const std::vector<Finding>& all() const { return findings_; }
  std::span<const LintRule* const> broken_by_call() const { return broken_; }

 private:
  struct Entry {
    size_t index;
    uint64_t last_call;
  };

  bool overlooks_ = false;
  Finding now_{};
  const Caller* caller_ = nullptr;
  std::map<const LintRule*, Entry> entries_;
  std::vector<Finding> findings_;
  std::vector<const LintRule*> broken_;
};

// Each API derives its own: see Explainer::check_rules().
class RuleChecker {
 public:
  virtual ~RuleChecker() = default;

  // For each call in turn. Gives the rules that it breaks, which last until the next one.
  std::span<const LintRule* const> check(const Call& call, uint64_t number, uint64_t frame) {
    findings.start_call(number, frame, call);
    check_call(call, number);
    return findings.broken_by_call();
  }

  virtual Diagnostics& diagnostics() = 0;

  FindingList findings;  // in the order of their first calls

 private:
  virtual void check_call(const Call& call, uint64_t number) = 0;
};

// Reads the trace from its start to the last of these frames.
std::vector<Finding> lint(TraceReader& reader, const CallSet& frames, const std::function<void()>& on_frame);

}  // namespace glidetrace
