#include "replayer/cli/edit_flags.h"

#include "format/base/log.h"
#include "replayer/cli/last_place.h"
#include "replayer/frame/recorded_frame.h"
#include "replayer/output/terminal.h"

namespace glidetrace {

namespace {

// For an API that groups calls: see RecordedFrame::whole().
void take_whole_draws(Edits& edits, const Path& trace) {
  ProgressBar progress("reading");
  Timeline timeline(trace, kNoDrawing, 0, progress.sink());
  timeline.gpu().diagnostics().keep_out_of_log();
  std::shared_ptr<const RecordedFrame> frame;
  for (Edit& edit : edits) {
    if (!edit.is_for_draws() || edit.calls == NumberRange()) continue;
    for (const uint64_t call : {edit.calls.first, edit.calls.last}) {
      if (call == kEndless) continue;
      if (!frame || call < frame->calls.number(0) || call >= frame->end_call)
        frame = record_frame(timeline, timeline.frame_of(call));
      edit.calls = frame->whole(edit.calls);
    }
  }
}

}  // namespace

void EditFlags::declare(Options& options) {
  options.repeated("--without", "A-B", without_, "Leave out the draws among these calls");
  options.repeated("--set", "[A-B:]NAME=VALUE", settings_, "Change a state value for all draws, or for these");
  options.repeated("--change", "[A-B:]NAME=VALUE", changes_,
                   "Change an argument of these calls, or a field such as v2.x");
  declare_substitutions(options);
}

void EditFlags::declare_substitutions(Options& options) {
  options.repeated("-e,--expression", "[A-B:]s/OLD/NEW/", substitutions_,
                   "Replace a constant in all calls, or in these");
}

Edits EditFlags::edits(const GpuState& state, const Path& trace) const {
  Edits all;
  const auto range = [&](std::string_view text) {
    return NumberRange::parse(with_last_as_number(text, Unit::kCall, trace));
  };
  const auto add = [&](std::string_view text, const auto& parse) {
    const size_t colon = text.find(':');
    const bool has_range = colon != text.npos && !text.starts_with('s');
    all.push_back(
        {has_range ? range(text.substr(0, colon)) : NumberRange(), parse(has_range ? text.substr(colon + 1) : text)});
  };
  for (const std::string& list : without_) {
    for (const std::string_view calls : split(list, ",")) all.push_back({range(calls)});
  }
  for (const std::string& text : substitutions_)
    add(text, [&](std::string_view rest) { return Substitution::parse(state.api, rest); });
  for (const std::string& text : changes_) add(text, CallChange::parse);
  for (const std::string& text : settings_)
    add(text, [&](std::string_view rest) { return StateChange::parse(state, rest); });
  if (explainer(state.api).vocabulary().groups_calls) take_whole_draws(all, trace);
  return all;
}

void warn_of_idle_edit(const Edit& edit, const GpuState& state, std::string_view among) {
  log::warn("{} has no effect: it names no {} among {}", fmt::join(edit.option(state), " "),
            edit.is_for_draws() ? "draw" : "value", among);
}

}  // namespace glidetrace
