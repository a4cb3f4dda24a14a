#include <fmt/chrono.h>

#include <algorithm>

#include "replayer/cli/common.h"
#include "replayer/explainer.h"
#include "replayer/output/json.h"
#include "replayer/playback/player.h"
#include "replayer/seek/checked_survey.h"

namespace glidetrace {
namespace {

constexpr size_t kFunctionsShown = 8;

struct Facts {
  Header header;
  Survey survey;
  uint64_t file_bytes = 0;
  Size first_picture;  // if the API has no list of screen modes
};

std::string recorded_at(const Header& header) {
  constexpr int64_t kYear10000 = 253402300800;
  if (header.time <= 0 || header.time >= kYear10000) return "unknown";
  return fmt::format("{:%Y-%m-%dT%H:%M:%SZ}", fmt::gmtime(static_cast<std::time_t>(header.time)));
}

std::string_view status(const Survey& survey) {
  return survey.ending.kind == Ending::Kind::kComplete && survey.index.fate.interrupted
             ? "interrupted"
             : ending_name(survey.ending.kind);
}

Size first_picture(const Path& trace, Api api) {
  if (!family(api).screen_modes.empty()) return {};
  Player player(trace, kNoDrawing);
  player.gpu().diagnostics().keep_out_of_log();
  player.step_frame();
  return player.state().screen();
}

// The index has only those that a call names by itself.
bool knows_triangles(const Header& header) { return !explainer(header.api).vocabulary().groups_calls; }

std::vector<std::string> resolutions(const Facts& facts) {
  const std::span<const Size> modes = family(facts.header.api).screen_modes;
  std::vector<std::string> names;
  if (const auto [width, height] = facts.first_picture; width > 0) names.push_back(fmt::format("{}x{}", width, height));
  for (const uint32_t each : facts.survey.index.resolutions) {
    if (each < modes.size()) names.push_back(fmt::format("{}x{}", modes[each].width, modes[each].height));
  }
  return names;
}

// The most called first.
std::vector<std::pair<std::string_view, uint64_t>> function_counts(const Facts& facts) {
  std::vector<std::pair<std::string_view, uint64_t>> counts;
  const std::vector<uint64_t>& calls = facts.survey.index.calls_by_function;
  for (uint32_t function = 0; function < calls.size(); ++function) {
    const Signature* signature = family(facts.header.api).find(function);
    if (signature != nullptr && calls[function] > 0) counts.emplace_back(signature->name, calls[function]);
  }
  std::stable_sort(counts.begin(), counts.end(), [](const auto& a, const auto& b) { return a.second > b.second; });
  return counts;
}

Json fate_json(const Fate& fate) {
  if (fate.text().empty()) return {};
  constexpr std::array kCauses{"unknown", "exit", "signal", "disk full"};
  Json json{{"cause", kCauses[size_t(fate.cause)]}, {"text", fate.text()}};
  if (fate.cause == Fate::Cause::kExit) json["status"] = fate.code;
  if (fate.cause == Fate::Cause::kSignal) json["signal"] = fate.code;
  return json;
}

Json to_json(const Facts& facts) {
  const Header& header = facts.header;
  const Index& index = facts.survey.index;
  Json functions = Json::object();
  for (const auto& [name, calls] : function_counts(facts)) functions[std::string(name)] = calls;
  const BoardFacts board = header.board_facts();
  Json sizes{{"chip", board.chip}};
  for (const auto& [name, size] : board.sizes) sizes[std::string(name)] = size;
  return {
      {"format_version", header.version},
      {"writer", header.writer},
      {"api", family(header.api).word},
      {"command", header.command},
      {"recorded", recorded_at(header)},
      {"driver", header.driver.empty() ? Json() : Json{{"file", header.driver}, {"identity", header.driver_identity}}},
      {"board", sizes},
      {"resolutions", resolutions(facts)},
      {"first_frame", header.first_frame},
      {"frames", index.end.frames},
      {"calls", index.end.calls},
      {"triangles", knows_triangles(header) ? Json(index.triangles) : Json()},
      {"file_bytes", facts.file_bytes},
      {"status", status(facts.survey)},
      {"ended", fate_json(index.fate)},
      {"functions", functions}};
}

void print_facts(const Facts& facts) {
  const Header& header = facts.header;
  const Index& index = facts.survey.index;
  const auto row = [](std::string_view name, auto value) {
    print(fmt::format("{:<12}{}\n", name, printable(fmt::format("{}", std::move(value)))));
  };
  row("program", fmt::join(header.command, " "));
  row("recorded", fmt::format("{} by glidetrace {}, format {}", recorded_at(header), header.writer, header.version));
  const std::string_view old_release = header.board_facts().old_release;
  row("API", old_release.empty() ? family(header.api).name : old_release);
  row("driver", header.driver.empty() ? std::string(explainer(header.api).vocabulary().renderer)
                                      : fmt::format("{} ({})", header.driver, header.driver_identity));
  row("board", header.board_facts().setting);
  if (const std::vector<std::string> sizes = resolutions(facts); !sizes.empty())
    row("resolution", fmt::join(sizes, ", "));
  row("frames", header.first_frame == 0
                    ? fmt::format("{}", index.end.frames)
                    : fmt::format("{}, from frame {} of the run", index.end.frames, header.first_frame));
  row("calls", index.end.calls);
  if (knows_triangles(header)) row("triangles", index.triangles);
  row("size", byte_size(facts.file_bytes));
  row("status", fmt::format("{}{}{}{}", status(facts.survey), index.fate.text().empty() ? "" : ": ", index.fate.text(),
                            index.fate.interrupted ? "; every call up to then is here" : ""));
  const auto counts = function_counts(facts);
  for (size_t i = 0; i < std::min(counts.size(), kFunctionsShown); ++i) {
    row(i == 0 ? "most called" : "",
        fmt::format("{:>{}} {}", counts[i].second, fmt::formatted_size("{}", counts[0].second), counts[i].first));
  }
}

class InfoCommand final : public Command {
 public:
  void declare(Options& options) override {
    options.describe("Summarise a trace", "It counts the calls and checks the index, but of a large trace only once.",
                     {"glidetrace info game.gtrace", "glidetrace info game.gtrace --json | jq .frames"});
    options.required("FILE", "", file_, "The trace");
    options.flag("--json", json_, "Print JSON");
  }

  int run() override {
    const Path path = path_from_utf8(file_);
    const TraceFile file(path);
    ProgressBar progress("reading");
    const Facts facts{file.header(), checked_survey(path, progress.sink()), file.size(),
                      first_picture(path, file.header().api)};
    progress.erase();
    report_ending(facts.survey.ending, path, facts.survey.index.end.calls, facts.survey.index.end.frames);
    json_ ? print_json(to_json(facts)) : print_facts(facts);
    return kExitFine;
  }

 private:
  std::string file_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> make_info_command() { return std::make_unique<InfoCommand>(); }

}  // namespace glidetrace
