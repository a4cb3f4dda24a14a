#include "inspector/model/history_words.h"

#include <fmt/core.h>

namespace glidetrace::inspector {
namespace {

std::string failed_comparison(Compare function, std::string_view own, std::string_view other) {
  constexpr std::array kRelations{"",         "less than", "equal to", "at most", "greater than", "different from",
                                  "at least", ""};
  if (function == Compare::kNever) return "The test is set to GR_CMP_NEVER.";
  return fmt::format("{} is not {} {}.", own, kRelations[size_t(function)], other);
}

}  // namespace

std::string outcome_of(const PixelEvent& event) {
  constexpr std::array kOutcomes{"written", "rejected by the stipple", "rejected by the depth test",
                                 "rejected by the chroma key", "rejected by the alpha test"};
  if (event.source == PixelEvent::Source::kClear) return "cleared";
  if (event.story.verdict == Verdict::kWritten && event.before.color == event.story.result.color)
    return "written, in the same colour";
  return kOutcomes[size_t(event.story.verdict)];
}

std::string reason_for(const PixelEvent& event) {
  if (!event.pipeline) return "";
  const Pipeline& p = *event.pipeline;
  const PixelStory& story = event.story;
  switch (story.verdict) {
    case Verdict::kWritten: return p.writes_color ? "" : "grColorMask keeps the colour as it was.";
    case Verdict::kStippled: return fmt::format("The pattern {:#010x} has no bit here.", p.stipple_pattern);
    case Verdict::kDepthFailed:
      return failed_comparison(p.depth_test,
                               p.compare_to_bias ? fmt::format("The bias {}", uint16_t(p.depth_bias))
                                                 : fmt::format("Its depth {}", story.depth),
                               fmt::format("the stored {}", event.before.aux));
    case Verdict::kChromaFailed:
      return std::ranges::any_of(story.tmus, &TextureStory::keyed_out)
                 ? "Its texels are in the TMU's chroma range."
                 : fmt::format("The colour that goes into the combine unit matches the key {} {} {}.",
                               p.chroma_range.low.r, p.chroma_range.low.g, p.chroma_range.low.b);
    default:
      return failed_comparison(p.alpha_test, fmt::format("Its alpha {}", story.combined.a),
                               fmt::format("the reference {}", p.alpha_reference));
  }
}

std::optional<size_t> deciding_event(const PixelHistory& history) {
  std::optional<size_t> changed, written;
  for (size_t i = 0; i < history.events.size(); ++i) {
    const PixelEvent& event = history.events[i];
    if (event.story.verdict == Verdict::kWritten) written = i;
    if (event.before.color != event.story.result.color) changed = i;
  }
  return changed ? changed : written;
}

std::optional<uint64_t> neighbouring_event(const PixelHistory& history, uint64_t call, bool forward) {
  std::optional<uint64_t> found;
  for (const PixelEvent& event : history.events) {
    if (forward ? event.call > call && !found : event.call < call) found = event.call;
  }
  return found;
}

}  // namespace glidetrace::inspector
