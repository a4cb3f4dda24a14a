#include "replayer/compare/origins.h"

#include <fmt/format.h>

#include <map>

#include "format/trace/trace_reader.h"
#include "replayer/compare/call_diff.h"
#include "replayer/explainer.h"

namespace glidetrace {
namespace {

constexpr uint64_t kFramesOfStartUp = 8;
constexpr size_t kMostQuestions = 4096;
constexpr size_t kMostAnswersListed = 12;

struct Question {
  uint64_t call;
  OwnedCall first;
  bool is_steady = true;  // or else it asks about time, or about what has been drawn
};

// By a hash of what was asked.
std::map<uint64_t, Question> read_questions(TraceReader& reader, const CallSet& frames) {
  std::map<uint64_t, Question> questions;
  while (const Call* run = reader.next_run()) {
    if (run->answer && run->kind() != Kind::kUtility) {
      Call call = *run;
      if (call.kind() == Kind::kLfb) call.answer->output = {};
      Call request = call;
      request.answer.reset();
      const uint64_t key = whole_call_key(request, false);
      if (const auto known = questions.find(key); known != questions.end()) {
        known->second.is_steady &= same_answer(*known->second.first, call);
      } else if (questions.size() < kMostQuestions) {
        questions.emplace(key, Question{reader.number(), OwnedCall(call)});
      }
    }
    if (!run->ends_frame || reader.frames_read() < kFramesOfStartUp) continue;
    const uint64_t next = frames.first_from(reader.frames_read());
    if (next == kEndless) break;
    if (next > reader.frames_read()) reader.skip_to_frame(next);
  }
  return questions;
}

// Named by the question, with only what differs as the values.
ComparedValue compared_answers(Api api, uint64_t number, const Call& a, const Call& b) {
  constexpr size_t kMostValues = 8;
  std::vector<std::string> asked, in_a, in_b;
  for (const ComparedValue& value : compare_arguments(api, a, b, true)) {
    if (!value.differs() && !value.is_nested() && value.name != "result") asked.push_back(value.a);
    if (!value.differs() || in_a.size() == kMostValues) continue;
    in_a.push_back(fmt::format("{} = {}", value.name, value.a));
    in_b.push_back(fmt::format("{} = {}", value.name, value.b));
  }
  return {fmt::format("the answer to call {}, {}({})", number, a.signature->name, fmt::join(asked, ", ")),
          fmt::to_string(fmt::join(in_a, ", ")), fmt::to_string(fmt::join(in_b, ", "))};
}

std::vector<ComparedValue> differing_answers(TraceReader& a, TraceReader& b, const CallSet& frames) {
  const Api api = a.header().api;
  const std::map<uint64_t, Question> others = read_questions(b, frames);
  std::map<uint64_t, ComparedValue> by_call;
  for (const auto& [key, own] : read_questions(a, frames)) {
    const auto other = others.find(key);
    if (other == others.end() || !own.is_steady || !other->second.is_steady ||
        same_answer(*own.first, *other->second.first))
      continue;
    by_call[own.call] = compared_answers(api, own.call, *own.first, *other->second.first);
  }
  std::vector<ComparedValue> answers;
  for (const auto& [call, value] : by_call) {
    if (answers.size() < kMostAnswersListed) answers.push_back(value);
  }
  if (by_call.size() > answers.size())
    answers.back().name += fmt::format(" ({} more differ)", by_call.size() - answers.size());
  return answers;
}

std::vector<std::pair<std::string, std::string>> header_facts(const Header& header) {
  const BoardFacts board = header.board_facts();
  return {{"API", std::string(board.old_release.empty() ? family(header.api).name : board.old_release)},
          {"board", board.setting},
          {"driver", header.driver.empty() ? fmt::format("the {}", explainer(header.api).vocabulary().renderer)
                                           : fmt::format("{} ({})", header.driver, header.driver_identity)},
          {"program", fmt::to_string(fmt::join(header.command, " "))},
          {"first frame of the run", std::to_string(header.first_frame)},
          {"recorded by", fmt::format("glidetrace {}", header.writer)}};
}

}  // namespace

std::vector<ComparedValue> compare_origins(const Path& a, const Path& b, const CallSet& frames) {
  TraceReader first(a), second(b);
  const auto own = header_facts(first.header()), other = header_facts(second.header());
  std::vector<ComparedValue> origins;
  for (size_t i = 0; i < own.size(); ++i) {
    if (own[i] != other[i]) origins.push_back({own[i].first, own[i].second, other[i].second});
  }
  if (first.header().api != second.header().api) return origins;
  std::ranges::move(differing_answers(first, second, frames), std::back_inserter(origins));
  return origins;
}

std::string origins_text(std::span<const ComparedValue> origins) {
  return origins.empty() ? "" : "The two were not made alike:\n" + compared_values_text(origins);
}

}  // namespace glidetrace
