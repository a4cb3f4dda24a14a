#include "replayer/compare/call_diff.h"

#include <algorithm>

#include "format/base/error.h"
#include "replayer/compare/align.h"

namespace glidetrace {
namespace {

// How often a title asks or waits depends on timing and on the driver, and changes no pixel.
bool is_noise_in_diff(const Call& call) {
  return call.role() == Role::kWaits || call.kind() == Kind::kQuery || call.kind() == Kind::kUtility;
}

bool calls_agree(const Call& a, const Call& b, bool with_noise) {
  if (!same_request(a, b)) return false;
  if (with_noise) return same_answer(a, b) && a.repeat == b.repeat;
  return a.answer && b.answer ? a.answer->result == b.answer->result : same_answer(a, b);
}

// Gives `matched` each pair with equal keys, and `gap` what lies between them.
template <class Key, class Matched, class Gap>
void walk_aligned_calls(std::span<const FrameCall> a, std::span<const FrameCall> b, Key key, Matched matched, Gap gap) {
  const auto keys = [&](std::span<const FrameCall> calls) {
    std::vector<uint64_t> all(calls.size());
    std::ranges::transform(calls, all.begin(), [&](const FrameCall& each) { return key(*each.call); });
    return all;
  };
  AlignedPair at;
  const auto close_gap = [&](AlignedPair end) {
    if (at != end) gap(a.subspan(at.a, end.a - at.a), b.subspan(at.b, end.b - at.b));
  };
  for (const AlignedPair pair : align_keys(keys(a), keys(b))) {
    close_gap(pair);
    matched(a[pair.a], b[pair.b]);
    at = {pair.a + 1, pair.b + 1};
  }
  close_gap({a.size(), b.size()});
}

}  // namespace

OwnedCall with_fields_in_use(Call call, Gpu& follower) {
  const Vertices all = call.vertices;
  const FieldSet used = all.fields & follower.fields_read(call);
  Buffer words;
  for (size_t vertex = 0; vertex < all.count; ++vertex)
    used.for_each([&](Field field) { append_value(words, all.bits(vertex, field)); });
  call.vertices = {used, all.count, words};
  return OwnedCall(call);
}

uint64_t whole_call_key(const Call& call, bool with_outputs) {
  uint64_t key = uint64_t{call.signature->number};
  const auto mix = [&](Bytes bytes) {
    key = (std::rotl(key, 29) ^ std::hash<std::string_view>()(as_text(bytes))) * 0x9E3779B97F4A7C15;
  };
  mix(std::as_bytes(std::span(call.arguments).first(call.signature->argument_count)));
  for (size_t i = 0; i < call.signature->data_count; ++i) mix(call.data[i]);
  mix(call.vertices.words);
  if (call.answer) mix(bytes_of(call.answer->result));
  if (call.answer && with_outputs) mix(call.answer->output);
  return key;
}

CallDiff::CallDiff(const Path& a, const Path& b, CallDiffOptions options) : options_(std::move(options)), a_(a), b_(b) {
  if (a_.reader.header().api == b_.reader.header().api) return;
  throw Error("{} is {} and {} is {}, so their calls cannot be compared; diff-images compares their pictures",
              to_utf8(a), family(a_.reader.header().api).name, to_utf8(b), family(b_.reader.header().api).name);
}

void CallDiff::read_frame(Side& side, bool keep) const {
  side.calls.clear();
  const bool drops_fields = family(side.reader.header().api).vertices_have_stale_fields && !options_.with_noise;
  while (const Call* call = side.reader.next()) {
    if (keep && (options_.with_noise || !is_noise_in_diff(*call))) {
      side.calls.push_back({side.reader.number(), drops_fields && call->kind() == Kind::kDraw
                                                      ? with_fields_in_use(*call, *side.follower)
                                                      : OwnedCall(*call)});
    }
    if (drops_fields) side.follower->execute(*call);
    if (call->ends_frame) return;
  }
  side.ended = true;
}

void CallDiff::skip_extra_frames(Side& side, bool has_compared_one) const {
  for (bool counts = !has_compared_one; !side.ended && side.reader.frame() <= options_.frames.bounds().last;
       counts = true) {
    if (counts && options_.frames.contains_frame(side.reader.frame())) ++side.extra_frames;
    read_frame(side, true);
  }
}

bool CallDiff::next() {
  differences_.clear();
  if (a_.ended || b_.ended) {
    skip_extra_frames(a_.ended ? b_ : a_, true);
    return false;
  }
  const uint64_t wanted = options_.frames.first_from(a_.reader.frames_read());
  const auto is_listed = [&](const Side& side) {
    return side.reader.stored_index() && wanted < side.reader.stored_index()->end.frames;
  };
  if (is_listed(a_) && is_listed(b_)) {
    for (Side* side : {&a_, &b_}) side->reader.skip_to_frame(wanted);
  }
  frame_ = a_.reader.frames_read();
  if (frame_ > options_.frames.bounds().last) return false;
  const bool selected = options_.frames.contains_frame(frame_);
  read_frame(a_, selected);
  read_frame(b_, selected);
  if (a_.ended != b_.ended) {
    // A frame that a crash cut short is compared with the whole one. Other last calls meet the other trace's last.
    const auto& last_calls = (a_.ended ? a_ : b_).calls;
    Side& longer = a_.ended ? b_ : a_;
    if (std::ranges::none_of(last_calls, [](const FrameCall& each) { return draws(*each.call); })) {
      skip_extra_frames(longer, false);
      if (!longer.ended) return false;
    }
  }
  if (selected) compare();
  return true;
}

void CallDiff::compare() {
  using Calls = std::span<const FrameCall>;
  const auto paired = [&](const FrameCall& a, const FrameCall& b) {
    if (!calls_agree(*a.call, *b.call, options_.with_noise)) differences_.push_back({&a, &b});
  };
  const auto unpaired = [&](Calls a, Calls b) {
    for (const FrameCall& each : a) differences_.push_back({&each, nullptr});
    for (const FrameCall& each : b) differences_.push_back({nullptr, &each});
  };
  const auto by_function = [&](Calls a, Calls b) {
    walk_aligned_calls(
        a, b, [](const Call& call) { return uint64_t{call.signature->number}; }, paired, unpaired);
  };
  walk_aligned_calls(
      a_.calls, b_.calls, [&](const Call& call) { return whole_call_key(call, options_.with_noise); }, paired,
      by_function);
}

}  // namespace glidetrace
