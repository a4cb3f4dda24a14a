#include <fmt/format.h>

#include "replayer/cli/common.h"
#include "replayer/cli/symbol_flags.h"
#include "replayer/output/call_json.h"
#include "replayer/output/call_text.h"
#include "replayer/output/pattern.h"

namespace glidetrace {
namespace {

constexpr size_t kChunkBytes = 64 * kKibibyte;
constexpr uint64_t kCallsBetweenUpdates = 4096;

bool never_returned(const Call& call) { return call.signature->answers && !call.answer && !call.synthetic; }

// Callers and times are shown if there are `names`.
std::string remarks(const TraceReader& reader, const Call& call, std::optional<CallerNames>& names) {
  std::string text;
  const auto add = [&](std::string_view remark) { text.append(text.empty() ? "  // " : ", ").append(remark); };
  if (call.synthetic) add("synthetic");
  if (call.is_stored) add("stored");
  if (call.repeat > 1) add(fmt::format("{} times", call.repeat));
  if (never_returned(call)) add("never returned");
  if (call.ends_frame) add(fmt::format("ends frame {}", reader.frame()));
  if (!names) return text;
  if (call.frame_microseconds > 0) add(fmt::format("which took {:.2f} ms", call.frame_microseconds / 1000.0));
  if (call.caller == nullptr) return text;
  add("from " + names->text(*call.caller));
  for (const CodePlace& place : std::span(call.caller->stack()).subspan(1))
    text += "\n    called by " + names->text(place);
  return text;
}

std::string json_line(const TraceReader& reader, const Call& call, std::optional<CallerNames>& names) {
  Json object{{"call", reader.number()}, {"frame", reader.frame()}};
  add_call_fields(reader.header().api, call, object);
  if (call.synthetic) object["synthetic"] = true;
  if (call.is_stored) object["stored"] = true;
  if (call.depth > 0) object["depth"] = call.depth;
  if (call.repeat > 1) object["times"] = call.repeat;
  if (never_returned(call)) object["never_returned"] = true;
  if (call.ends_frame) object["ends_frame"] = true;
  if (names && call.frame_microseconds > 0) object["frame_microseconds"] = call.frame_microseconds;
  if (names) object["caller"] = caller_json(call.caller, *names);
  return to_text(object);
}

class DumpCommand final : public Command {
 public:
  void declare(Options& options) override {
    options.describe("Print the calls of a trace, one a line",
                     std::string("Calls that are played from an object are indented under its callobj.\n") + kSetSyntax,
                     {"glidetrace dump game.gtrace --frames 120", "glidetrace dump game.gtrace --calls 5000-5100",
                      "glidetrace dump game.gtrace --grep 'grTexDownload|GR_TEXFMT_P_8'",
                      "glidetrace dump game.gtrace --frames last --callers --symbols game.map",
                      "glidetrace dump game.gtrace --color always | less -R"});
    options.required("FILE", "", file_, "The trace");
    selection_.declare(options, "Only the calls of these frames", "Only these calls");
    options.optional("--grep", "REGEX", grep_, "Only calls whose name or line matches, as for grep -E");
    options.flag("--callers", shows_callers_, "Add the code that made each call, and the time of each frame");
    symbols_.declare(options);
    options.choice("--color", color_, {"auto", "always", "never"}, "When to use colour");
    options.flag("--json", json_, "Print a JSON array, one call a line");
  }

  int run() override {
    selection_.parse();
    if (grep_) pattern_.emplace(*grep_);
    TraceReader reader(path_from_utf8(file_));
    if (shows_callers_ || !symbols_.files.empty()) names_ = symbols_.load(reader.path());
    const bool has_warned = selection_.skip_to_start(reader);
    print_calls(reader);
    if (shows_callers_ && !has_met_caller_)
      log::warn("--callers has no effect: none of these calls was recorded with one");
    if (!has_warned) report_ending(reader);
    return kExitFine;
  }

 private:
  void print_calls(TraceReader& reader) {
    const bool color = color_ == "always" || (color_ == "auto" && wants_color(stdout));
    CallText plain(reader.header().api, false);
    CallText shown(reader.header().api, color);
    ProgressBar progress("dumping", !is_terminal(stdout) && !is_pipe(stdout));
    std::string chunk = json_ ? "[" : "";
    std::string_view separator = "\n";
    for (const Call* call = reader.next(); call != nullptr && !selection_.is_past(reader); call = reader.next()) {
      if (reader.number() % kCallsBetweenUpdates == 0) progress.update(reader.progress(), reader.frame());
      if (!selection_.contains(reader, *call)) continue;
      has_met_caller_ |= call->caller != nullptr;
      if (pattern_ && !pattern_->occurs_in(call->signature->name) && !pattern_->occurs_in(plain.format(*call)) &&
          !(names_ && pattern_->occurs_in(remarks(reader, *call, names_))))
        continue;
      if (json_) {
        chunk.append(std::exchange(separator, ",\n")).append(json_line(reader, *call, names_));
      } else {
        chunk.append(fmt::format_int(reader.number()).c_str()).append(1 + 2 * size_t{call->depth}, ' ');
        chunk.append(shown.format(*call));
        chunk.append(remarks(reader, *call, names_)).push_back('\n');
      }
      if (chunk.size() >= kChunkBytes) {
        print(chunk);
        chunk.clear();
      }
    }
    print(json_ ? chunk + "\n]\n" : chunk);
    std::fflush(stdout);
  }

  std::string file_;
  Selection selection_;
  std::optional<std::string> grep_;
  std::optional<Pattern> pattern_;
  std::string color_ = "auto";
  bool shows_callers_ = false;
  SymbolFlags symbols_;
  std::optional<CallerNames> names_;
  bool has_met_caller_ = false;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> make_dump_command() { return std::make_unique<DumpCommand>(); }

}  // namespace glidetrace
