#include "format/base/error.h"
#include "replayer/analysis/state_origins.h"
#include "replayer/cli/common.h"
#include "replayer/explainer.h"
#include "replayer/output/json.h"
#include "replayer/playback/player.h"

namespace glidetrace {
namespace {

class StateCommand final : public Command {
 public:
  void declare(Options& options) override {
    options.describe("Show the state after a call, and the call that set each value",
                     "Values that no call has set since the window opened are marked as defaults.",
                     {"glidetrace state game.gtrace --call 5120", "glidetrace state game.gtrace --frame 120 --json"});
    options.required("FILE", "", file_, "The trace");
    options.place(Unit::kCall, call_, "The call (default: the last)");
    options.place(Unit::kFrame, frame_, "Instead: the call that ends this frame");
    options.flag("--json", json_, "Print JSON");
  }

  int run() override {
    if (frame_ && call_) throw Error("give --frame or --call, not both");
    ProgressBar progress("reading");
    Player player(path_from_utf8(file_), kNoDrawing, progress.sink());
    const TraceReader& reader = player.reader();
    const std::optional<Provenance> skipped =
        frame_ ? player.skip_to_frame(*frame_) : player.skip_to_call(call_.value_or(kEndless));
    StateOrigins origins = skipped ? skipped->state() : StateOrigins(player.state());
    std::string_view function;
    while (reader.calls_read() <= call_.value_or(kEndless) && reader.frames_read() <= frame_.value_or(kEndless)) {
      const Call* call = player.step();
      if (call == nullptr) break;
      origins.follow(player.state(), *call, reader.number());
      function = call->signature->name;
    }
    progress.erase();
    report_ending(reader);
    if (frame_ && reader.frames_read() <= *frame_)
      throw Error("{} has no frame {}: it has {}", file_, *frame_, counted(reader.frames_read(), "frame"));
    if (reader.calls_read() <= call_.value_or(0))
      throw Error("{} has no call {}: it has {}", file_, call_.value_or(0), counted(reader.calls_read(), "call"));

    const Explainer& words = explainer(reader.header().api);
    Json report{{"call", call_.value_or(reader.calls_read() - 1)}, {"frame", reader.frame()}, {"function", function}};
    for (const StateValue& each : words.formulas(player.state())) report["formulas"][each.name] = each.text;
    const std::vector<StateValue> values = words.values(player.state());
    for (size_t slot = 0; slot < values.size(); ++slot) {
      const auto& origin = origins.origin(slot);
      report["state"].push_back(
          {{"name", values[slot].name},
           {"value", values[slot].text},
           {"set_by", origin ? Json{{"call", origin->call}, {"function", origin->signature->name}} : Json()}});
      if (!values[slot].lines.empty()) report["state"].back()["lines"] = values[slot].lines;
    }
    json_ ? print_json(report) : print_text(report);
    return kExitFine;
  }

 private:
  static void print_text(const Json& report) {
    const auto text = [](const Json& value) { return value.is_string() ? value.get<std::string>() : value.dump(); };
    print(fmt::format("After call {} ({}), in frame {}:\n\n", text(report["call"]), text(report["function"]),
                      text(report["frame"])));
    for (const auto& formula : report["formulas"].items())
      print(fmt::format("  {} = {}\n", formula.key(), text(formula.value())));
    print(fmt::format("\n{:>9}  {}\n", "set by", "state"));
    for (const Json& value : report["state"]) {
      const Json& origin = value["set_by"];
      const bool is_indirect = !origin.is_null() && !text(value["name"]).starts_with(text(origin["function"]));
      const Json lines = value.value("lines", Json::array());
      print(fmt::format("{:>9}  {}:{}{}\n", origin.is_null() ? "default" : text(origin["call"]), text(value["name"]),
                        lines.empty() ? " " + text(value["value"]) : "",
                        is_indirect ? "  (through " + text(origin["function"]) + ")" : ""));
      for (const Json& line : lines) print(fmt::format("{:13}{}\n", "", text(line)));
    }
  }

  std::string file_;
  std::optional<uint64_t> call_;
  std::optional<uint64_t> frame_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> make_state_command() { return std::make_unique<StateCommand>(); }

}  // namespace glidetrace
