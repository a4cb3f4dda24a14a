#include "inspector/model/history_words.h"

#include <fmt/core.h>

namespace glidetrace::inspector {

std::string outcome_of(const PixelEvent& event) {
  if (event.source == Fragment::Source::kClear && !event.is_rejected()) return "cleared";
  if (event.source == Fragment::Source::kColorMap) return "recoloured by the colour map";
  if (event.is_rejected()) return fmt::format("rejected by {}", event.words.rejecter);
  return event.before.color == event.after.color ? "written, in the same colour" : "written";
}

std::optional<size_t> deciding_event(const PixelHistory& history) {
  std::optional<size_t> changed, written;
  for (size_t i = 0; i < history.events.size(); ++i) {
    const PixelEvent& event = history.events[i];
    if (!event.is_rejected()) written = i;
    if (event.before.color != event.after.color) changed = i;
  }
  return changed ? changed : written;
}

std::optional<uint64_t> neighbouring_event(const PixelHistory& history, uint64_t call, bool forward) {
  std::optional<uint64_t> found;
  for (const PixelEvent& event : history.events) {
    if (forward ? event.call > call && !found : event.call < call) found = event.call;
  }
  if (found || !forward || history.events.empty()) return found;
  return history.events[call > history.events.back().call ? deciding_event(history).value_or(0) : 0].call;
}

}  // namespace glidetrace::inspector
