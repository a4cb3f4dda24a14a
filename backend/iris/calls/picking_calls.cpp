// Picking, selecting and feedback.
#include "backend/iris/calls/context.h"

namespace glidetrace::iris {
namespace {

constexpr int32_t kMaxCollected = 1 << 20;

void start_collecting(const Context& context, const Call& call) {
  Collector& collector = context.machine.collector;
  if (collector.began_with)
    context.misuses.add(Misuse::kUnbalancedPrimitive, "the {} before it was never ended",
                        signature_of(*collector.began_with).name);
  if (whole(call, 1) > kMaxCollected)
    context.misuses.add(Misuse::kBeyondLimit, "it fills at most {} places", kMaxCollected);
  collector = {.began_with = function_of(call),
               .room = size_t(std::clamp(whole(call, 1), 0, kMaxCollected)),
               .hit_code = collector.hit_code};
  if (function_of(call) != Function::feedback) context.modes().names.clear();
}

// Before the names change.
void list_hit(const Context& context) {
  Collector& collector = context.machine.collector;
  if (!std::exchange(collector.is_hit, false) || collector.began_with == Function::feedback) return;
  const std::span<const int16_t> names = context.modes().names.items();
  collector.has_overflowed |= collector.names.size() + 1 + names.size() > collector.room;
  if (collector.has_overflowed) return;
  collector.names.push_back(static_cast<int16_t>(names.size()));
  collector.names.insert(collector.names.end(), names.begin(), names.end());
  ++collector.hits;
}

int32_t end_collecting(const Context& context, Function its_start) {
  list_hit(context);
  const Collector done = std::exchange(context.machine.collector, {.hit_code = context.machine.collector.hit_code});
  if (done.began_with != its_start)
    return context.misuses.add(Misuse::kUnbalancedPrimitive, "no {} is open", signature_of(its_start).name), 0;
  append(context.output, std::as_bytes(std::span(done.names)));
  append(context.output, std::as_bytes(std::span(done.fed_back)));
  return its_start == Function::feedback ? int32_t(done.fed_back.size()) : done.has_overflowed ? -done.hits : done.hits;
}

}  // namespace

std::optional<uint32_t> run_picking_call(const Context& context, const Call& call) {
  Collector& collector = context.machine.collector;
  auto& names = context.modes().names;
  switch (base_of(call)) {
    using enum Function;
    case placeCursor: context.machine.cursor = {int16_t(whole(call, 0)), int16_t(whole(call, 1))}; break;
    case pick:
    case gselect:
    case feedback: start_collecting(context, call); break;
    case endpick: return end_collecting(context, pick);
    case endselect: return end_collecting(context, gselect);
    case endfeedback: return end_collecting(context, feedback);
    case clearhitcode: collector.hit_code = 0; break;
    case initnames: list_hit(context), names.clear(); break;
    case loadname: list_hit(context), names.pop(), names.push(int16_t(whole(call, 0))); break;
    case pushname: list_hit(context), context.push(names, int16_t(whole(call, 0))); break;
    case popname: list_hit(context), context.pop(names); break;
    case passthrough:
      if (collector.began_with == feedback) collector.feed({float(FeedbackToken::kFB_PASSTHROUGH), 1, real(call, 0)});
      break;
    case xfpt: {
      const Vector4 clip =
          Vector4{real(call, 0), real(call, 1), real(call, 2), real(call, 3, 1)} * context.modes().transforms.to_clip();
      if (collector.began_with == feedback)
        collector.feed({float(FeedbackToken::kFB_XFPT), 4, clip[0], clip[1], clip[2], clip[3]});
      break;
    }
    default: return std::nullopt;
  }
  return 0;
}

}  // namespace glidetrace::iris
