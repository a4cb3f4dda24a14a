#include "replayer/regress/bisect_report.h"

#include <algorithm>

#include "replayer/output/output_file.h"
#include "replayer/output/png.h"

namespace glidetrace {
namespace {

constexpr std::array<char, 2> kBisectSides = {'A', 'B'};

struct DifferingValue {
  std::string name;
  std::array<std::string, 2> texts;
};

std::string bisect_side_name(const PlaybackSource& source) {
  return fmt::format("{} on {}", to_utf8(source.trace),
                     source.driver ? to_utf8(source.driver->library) : "the software Voodoo");
}

std::vector<DifferingValue> differing_values(const Bisection& found) {
  std::vector<DifferingValue> values;
  if (!found.draws[0] || !found.draws[1]) return values;
  const std::vector<StateValue>& others = found.draws[1]->state;
  for (const StateValue& value : found.draws[0]->state) {
    const auto other = std::ranges::find(others, value.name, &StateValue::name);
    if (other != others.end() && other->text != value.text) values.push_back({value.name, {value.text, other->text}});
  }
  return values;
}

std::string frame_mismatch_text(const Bisection& found) {
  const Rect box = bounds_of(found.mismatch);
  const MismatchedPixel& worst = worst_of(found.mismatch);
  return fmt::format(
      "Frame {} is the first that differs: {} from {},{} to {},{}.\n"
      "The worst is {},{}, off by {}: {:#06x} in A and {:#06x} in B.\n",
      found.frame, counted(found.mismatch.size(), "pixel"), box.left, box.top, box.right - 1, box.bottom - 1, worst.x,
      worst.y, worst.distance, worst.a, worst.b);
}

std::string one_trace_draw_text(const BlamedDraw& draw) {
  std::string text = fmt::format(
      "The first draw that differs is call {}:\n  {}\nIts formulas, and the state that is not the default:\n",
      draw.call, draw.text);
  for (const StateValue& value : draw.summary) text += fmt::format("  {}: {}\n", value.name, value.text);
  return text;
}

std::string two_trace_draw_text(const Bisection& found) {
  std::string text = "The first draw that differs:\n";
  for (const size_t side : {0, 1}) {
    const std::optional<BlamedDraw>& draw = found.draws[side];
    text += draw ? fmt::format("  {}: call {}: {}\n", kBisectSides[side], draw->call, draw->text)
                 : fmt::format("  {}: none; nothing more is drawn on those pixels\n", kBisectSides[side]);
  }
  if (!found.draws[0] || !found.draws[1]) return text;
  const std::vector<DifferingValue> values = differing_values(found);
  text += values.empty() ? "The state is the same.\n" : "The state that differs:\n";
  for (const DifferingValue& value : values)
    text += fmt::format("  {}\n    A: {}\n    B: {}\n", value.name, value.texts[0], value.texts[1]);
  if (!found.differing_memory.empty()) text += "The memory that differs:\n";
  for (const std::string& name : found.differing_memory) text += fmt::format("  {}\n", name);
  return text;
}

Json bisect_side_json(const Bisection& found, const PlaybackSource& source, size_t side) {
  Json json{{"trace", to_utf8(source.trace)},
            {"driver", source.driver ? Json(to_utf8(source.driver->library)) : Json()},
            {"size", nullptr},
            {"draw", nullptr}};
  if (const auto& frame = found.frames[side]) json["size"] = {frame->size().width, frame->size().height};
  if (const auto& draw = found.draws[side]) {
    Json state = Json::object();
    for (const StateValue& value : draw->state) state[value.name] = value.text;
    json["draw"] = {{"call", draw->call}, {"text", draw->text}, {"state", state}};
  }
  return json;
}

}  // namespace

std::string bisection_text(const Bisection& found, const std::array<PlaybackSource, 2>& sources) {
  const std::string text = fmt::format("A: {}\nB: {}\n", bisect_side_name(sources[0]), bisect_side_name(sources[1]));
  const auto& [a, b] = found.frames;
  switch (found.verdict) {
    case Bisection::Verdict::kSame: return text + fmt::format("No difference in {}.\n", counted(found.frame, "frame"));
    case Bisection::Verdict::kFrameMissing:
      return text + fmt::format("Frame {} is only in {}; those before it are the same.\n", found.frame, a ? 'A' : 'B');
    case Bisection::Verdict::kSizesDiffer:
      return text + fmt::format("Frame {} is the first that differs: it is {}x{} in A and {}x{} in B.\n", found.frame,
                                a->size().width, a->size().height, b->size().width, b->size().height);
    case Bisection::Verdict::kPixelsDiffer: break;
  }
  return text + frame_mismatch_text(found) +
         (!found.draws[0] && !found.draws[1]
              ? "No draw of this frame is to blame: the buffer differed before them, or the swap made it differ.\n"
          : sources[0].trace == sources[1].trace ? one_trace_draw_text(*found.draws[0])
                                                 : two_trace_draw_text(found));
}

Json bisection_json(const Bisection& found, const std::array<PlaybackSource, 2>& sources) {
  constexpr std::array kVerdicts = {"same", "frame_missing", "sizes_differ", "pixels_differ"};
  Json json{{"verdict", kVerdicts[static_cast<size_t>(found.verdict)]},
            {found.verdict == Bisection::Verdict::kSame ? "frames" : "frame", found.frame},
            {"a", bisect_side_json(found, sources[0], 0)},
            {"b", bisect_side_json(found, sources[1], 1)}};
  if (found.mismatch.empty()) return json;
  const Rect box = bounds_of(found.mismatch);
  const MismatchedPixel& worst = worst_of(found.mismatch);
  json["pixels"] = found.mismatch.size();
  json["bounds"] = {{"x", box.left}, {"y", box.top}, {"width", box.width()}, {"height", box.height()}};
  json["worst"] = {{"x", worst.x}, {"y", worst.y}, {"distance", worst.distance}, {"a", worst.a}, {"b", worst.b}};
  json["differing_state"] = Json::array();
  for (const DifferingValue& value : differing_values(found))
    json["differing_state"].push_back({{"name", value.name}, {"a", value.texts[0]}, {"b", value.texts[1]}});
  json["differing_memory"] = found.differing_memory;
  return json;
}

std::vector<std::string> write_bisection_pictures(const Bisection& found, const std::string& prefix) {
  std::vector<std::string> names;
  const auto write = [&](std::string_view name, const Picture& picture) {
    if (picture.pixels.empty()) return;
    write_file(path_from_utf8(names.emplace_back(fmt::format("{}{}.png", prefix, name))), encode_png(picture));
  };
  for (const size_t side : {0, 1}) {
    const std::string letter = side == 0 ? "a" : "b";
    if (const auto& draw = found.draws[side]) {
      write(letter + "-before", to_picture(draw->before));
      write(letter + "-after", to_picture(draw->after));
    }
    if (const auto& frame = found.frames[side]) write(letter + "-frame", to_picture(*frame));
  }
  if (!found.mismatch.empty()) {
    const Size size = found.frames[0]->size();
    Picture marks{size, std::vector<Rgb>(size_t(size.width) * size_t(size.height))};
    for (const MismatchedPixel& pixel : found.mismatch) marks.pixels[pixel.y * size.width + pixel.x] = {255, 255, 255};
    write("difference", marks);
  }
  return names;
}

}  // namespace glidetrace
