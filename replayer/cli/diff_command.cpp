#include "format/base/error.h"
#include "replayer/cli/common.h"
#include "replayer/compare/call_diff.h"
#include "replayer/compare/origins.h"
#include "replayer/output/call_json.h"
#include "replayer/output/call_text.h"
#include "replayer/output/ink.h"

namespace glidetrace {
namespace {

struct DiffCounts {
  uint64_t changed = 0;
  uint64_t removed = 0;
  uint64_t added = 0;

  void count(const CallDifference& each) { ++(each.a == nullptr ? added : each.b == nullptr ? removed : changed); }
  std::string text() const { return fmt::format("{} changed, {} removed, {} added", changed, removed, added); }
};

class DiffCommand final : public Command {
 public:
  void declare(Options& options) override {
    options.describe(
        "Compare the calls of two traces, frame by frame",
        std::string("A line has the call's numbers in A and in B: - only in A, + only in B, ~ changed.\n"
                    "Queries, utilities and waits are passed over without --all.\n") +
            kSetSyntax,
        {"glidetrace diff good.gtrace bad.gtrace --brief", "glidetrace diff good.gtrace bad.gtrace --frames 120"});
    options.required("A", "", file_a_, "One trace");
    options.required("B", "", file_b_, "The other");
    options.places(Unit::kFrame, "SET", frames_, "Only these frames");
    options.flag("--all", all_, "Also compare queries, utilities, waits and what calls write through pointers");
    options.flag("--brief", brief_, "One line for each frame that differs");
    options.choice("--color", color_choice_, {"auto", "always", "never"}, "When to use colour");
    options.flag("--json", json_, "Print the differences as JSON");
  }

  int run() override {
    color_ = color_choice_ == "always" || (color_choice_ == "auto" && wants_color(stdout));
    const CallSet chosen = CallSet::parse(frames_.value_or("*"));
    CallDiff diff(path_from_utf8(file_a_), path_from_utf8(file_b_), {chosen, all_});
    api_ = diff.reader_a().header().api;
    origins_ = compare_origins(path_from_utf8(file_a_), path_from_utf8(file_b_), chosen);
    print(json_ ? fmt::format(R"({{"origins":{},"differences":[)", to_text(compared_values_json(origins_)))
                : origins_text(origins_));
    CallText text(api_, false);
    ProgressBar progress("comparing", !is_terminal(stdout) && !is_pipe(stdout));
    while (diff.next()) {
      progress.update(diff.reader_a().progress(), diff.frame());
      if (!diff.differences().empty()) print_frame(diff, text);
    }
    progress.erase();
    report_ending(diff.reader_a());
    report_ending(diff.reader_b());
    const uint64_t frames = std::max(diff.reader_a().frames_read(), diff.reader_b().frames_read());
    if (frames_ && differing_frames_ == 0 && chosen.bounds().first >= frames) {
      throw Error("nothing was compared: the longer trace has {}", counted(frames, "frame"));
    }
    const bool same = differing_frames_ + diff.frames_only_in_a() + diff.frames_only_in_b() == 0;
    json_ ? print_json_summary(diff, same) : print_summary(diff, same);
    return same ? kExitFine : kExitFindings;
  }

 private:
  static constexpr size_t kChangesOnALine = 8;

  void print_frame(const CallDiff& diff, CallText& text) {
    DiffCounts counts;
    for (const CallDifference& each : diff.differences()) {
      counts.count(each);
      total_.count(each);
    }
    ++differing_frames_;
    if (!json_) print(fmt::format("frame {}: {}\n", diff.frame(), counts.text()));
    if (brief_ && json_) {
      print_json_item(
          {{"frame", diff.frame()}, {"changed", counts.changed}, {"removed", counts.removed}, {"added", counts.added}});
    }
    if (brief_) return;
    for (const CallDifference& each : diff.differences()) {
      json_ ? print_json_item(as_json(diff.frame(), each)) : print(as_line(each, text));
    }
  }

  std::string painted(std::string_view color, std::string_view piece) const {
    return color_ ? fmt::format("{}{}{}", color, piece, ink::kPlain) : std::string(piece);
  }

  std::vector<ComparedValue> values_of(const CallDifference& change) const {
    std::vector<ComparedValue> values = compare_arguments(api_, *change.a->call, *change.b->call, all_);
    const Call &a = *change.a->call, &b = *change.b->call;
    if (all_ && a.repeat != b.repeat) values.push_back({"times", std::to_string(a.repeat), std::to_string(b.repeat)});
    if (a.answer.has_value() != b.answer.has_value())
      values.push_back({"returned", a.answer ? "yes" : "no", b.answer ? "yes" : "no"});
    return values;
  }

  // Plain arguments stay, to say which TMU or table is meant; of vertices and lists only what changed is shown.
  std::string changed_call(const CallDifference& change) const {
    std::string list;
    const auto add = [&](const std::string& item) { list.append(list.empty() ? "" : ", ").append(item); };
    const auto shown = [](const std::string& value) { return value.empty() ? "<absent>" : value; };
    size_t nested_changes = 0;
    for (const ComparedValue& value : values_of(change)) {
      if (!value.differs()) {
        if (!value.is_nested() && value.a != "<none>") add(value.name + " = " + value.a);
      } else if (!value.is_nested() || ++nested_changes <= kChangesOnALine) {
        add(fmt::format("{} = {} -> {}", value.name, painted(ink::kRed, shown(value.a)),
                        painted(ink::kGreen, shown(value.b))));
      }
    }
    if (nested_changes > kChangesOnALine) add(fmt::format("and {} more", nested_changes - kChangesOnALine));
    return fmt::format("{}({})", change.a->call->signature->name, list);
  }

  std::string as_line(const CallDifference& each, CallText& text) const {
    if (each.b == nullptr)
      return painted(ink::kRed, fmt::format("- {:>7} {:>7} {}", each.a->number, "", text.format(*each.a->call))) + "\n";
    if (each.a == nullptr)
      return painted(ink::kGreen, fmt::format("+ {:>7} {:>7} {}", "", each.b->number, text.format(*each.b->call))) +
             "\n";
    return fmt::format("~ {:>7} {:>7} {}\n", each.a->number, each.b->number, changed_call(each));
  }

  Json as_json(uint64_t frame, const CallDifference& each) const {
    Json item{{"frame", frame}, {"kind", each.a == nullptr ? "added" : each.b == nullptr ? "removed" : "changed"}};
    if (each.a != nullptr) item["call_a"] = each.a->number;
    if (each.b != nullptr) item["call_b"] = each.b->number;
    if (each.a == nullptr || each.b == nullptr) {
      add_call_fields(api_, *(each.a != nullptr ? each.a : each.b)->call, item);
      return item;
    }
    item["function"] = each.a->call->signature->name;
    item["changes"] = compared_values_json(values_of(each));
    return item;
  }

  void print_json_item(const Json& item) {
    print(fmt::format("{}\n{}", std::exchange(has_json_item_, true) ? "," : "", to_text(item)));
  }

  void print_json_summary(const CallDiff& diff, bool same) const {
    const Json summary{{"same", same},
                       {"differing_frames", differing_frames_},
                       {"changed", total_.changed},
                       {"removed", total_.removed},
                       {"added", total_.added},
                       {"frames_only_in_a", diff.frames_only_in_a()},
                       {"frames_only_in_b", diff.frames_only_in_b()}};
    print(fmt::format("\n],\"summary\":{}}}\n", to_text(summary)));
  }

  void print_summary(const CallDiff& diff, bool same) const {
    const auto print_extra = [](const std::string& file, uint64_t frames) {
      if (frames > 0) print(fmt::format("{} has {}\n", printable(file), counted(frames, "more frame")));
    };
    print_extra(file_a_, diff.frames_only_in_a());
    print_extra(file_b_, diff.frames_only_in_b());
    if (differing_frames_ > 0)
      print(fmt::format("calls differ in {}: {}\n", counted(differing_frames_, "frame"), total_.text()));
    if (same) print(origins_.empty() ? "the calls are the same\n" : "apart from that, the calls are the same\n");
  }

  std::string file_a_;
  std::string file_b_;
  std::optional<std::string> frames_;
  bool all_ = false;
  bool brief_ = false;
  std::string color_choice_ = "auto";
  bool json_ = false;

  Api api_ = Api::kGlide3;
  bool color_ = false;
  std::vector<ComparedValue> origins_;
  bool has_json_item_ = false;
  uint64_t differing_frames_ = 0;
  DiffCounts total_;
};

}  // namespace

std::unique_ptr<Command> make_diff_command() { return std::make_unique<DiffCommand>(); }

}  // namespace glidetrace
