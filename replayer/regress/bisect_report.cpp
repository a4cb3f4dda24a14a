#include "replayer/regress/bisect_report.h"

#include <fmt/format.h>

#include <algorithm>

#include "format/trace/trace_file.h"
#include "replayer/compare/origins.h"
#include "replayer/output/buffer_image.h"
#include "replayer/output/output_file.h"
#include "replayer/output/png.h"

namespace glidetrace {
namespace {

constexpr std::array<char, 2> kBisectSides = {'A', 'B'};

std::string bisect_side_name(const BisectRequest& request, size_t side) {
  const PlaybackSource& source = request.sources[side];
  if (side == 1 && request.screenshot) return printable(to_utf8(*request.screenshot));
  const std::string device =
      source.driver ? to_utf8(source.driver->library)
                    : fmt::format("the {}", explainer(TraceFile(source.trace).header().api).vocabulary().renderer);
  return printable(fmt::format("{} on {}", to_utf8(source.trace), device));
}

uint32_t stored_at(const Bisection& found, size_t side, const MismatchedPixel& pixel) {
  return found.frames[side].value().at(pixel.x, pixel.y);
}

std::string state_lines(std::span<const StateValue> values) {
  std::string text;
  for (const StateValue& value : values) text += fmt::format("  {}: {}\n", value.name, value.text);
  return text;
}

std::string one_trace_draw_text(const BlamedDraw& draw, bool is_against_screenshot) {
  return fmt::format("{} is call {}:\n  {}\nIts formulas, and the state that is not the default:\n{}",
                     is_against_screenshot ? "The draw that last wrote most of them" : "The first draw that differs",
                     draw.call, draw.text, state_lines(draw.summary));
}

std::string two_trace_draw_text(const Bisection& found) {
  constexpr size_t kMostFields = 12;
  std::string text = "The first draw that differs:\n";
  for (const size_t side : {0, 1}) {
    const std::optional<BlamedDraw>& draw = found.draws[side];
    text += draw ? fmt::format("  {}: call {}: {}\n", kBisectSides[side], draw->call, draw->text)
                 : fmt::format("  {}: none; it lacks that draw\n", kBisectSides[side]);
  }
  if (!found.draws[0] || !found.draws[1]) return text;
  const std::span fields(found.differing_fields);
  if (!fields.empty()) text += "The fields that differ:\n";
  const auto shown = [](const std::string& value) { return value.empty() ? "<absent>" : value; };
  for (const ComparedValue& field : fields.first(std::min(fields.size(), kMostFields)))
    text += fmt::format("  {} = {} -> {}\n", field.name, shown(field.a), shown(field.b));
  if (fields.size() > kMostFields) text += fmt::format("  and {} more\n", fields.size() - kMostFields);
  if (!found.differing_state.empty()) text += "The state that differs:\n" + compared_values_text(found.differing_state);
  if (!found.differing_memory.empty())
    text += fmt::format("The memory that differs:\n  {}\n", fmt::join(found.differing_memory, "\n  "));
  if (!found.differing_state.empty()) return text;
  const bool is_unexplained = fields.empty() && found.differing_memory.empty() && !found.origins.empty();
  return text + (is_unexplained ? "The draws and their state are alike, so look to how the two were made, above.\n"
                                : "The state is the same.\n");
}

std::string differing_frame_text(const Bisection& found, const BisectRequest& request) {
  const Rect box = bounds_of(found.mismatch);
  const MismatchedPixel& worst = worst_of(found.mismatch);
  const std::string text =
      fmt::format("{} from {},{} to {},{}.\nThe worst is {},{}, off by {}: {:#06x} in A and {:#06x} in B.\n",
                  counted(found.mismatch.size(), "pixel"), box.left, box.top, box.right - 1, box.bottom - 1, worst.x,
                  worst.y, worst.distance, stored_at(found, 0, worst), stored_at(found, 1, worst));
  if (!found.draws[0] && !found.draws[1])
    return text + "No draw of this frame is to blame: the buffer differed before them, or the swap made it differ.\n";
  return text + (request.has_one_trace() ? one_trace_draw_text(*found.draws[0], request.screenshot.has_value())
                                         : two_trace_draw_text(found));
}

// As a SET of calls: those of B, or of A where B lacks the draw.
std::string listed_calls_text(std::span<const ListedDraw> draws, bool has_one_trace) {
  std::string text;
  for (const size_t side : {1, 0}) {
    std::vector<NumberRange> runs;
    for (const ListedDraw& draw : draws) {
      if (draw.calls[1].has_value() != (side == 1)) continue;
      const uint64_t call = draw.calls[side].value();
      if (runs.empty() || runs.back().last + 1 != call) runs.push_back({call, call});
      runs.back().last = call;
    }
    if (runs.empty()) continue;
    text += has_one_trace ? "  calls: " : side == 1 ? "  calls of B: " : "  calls that only A has: ";
    for (const NumberRange& run : runs) {
      text += run.text();
      text += &run == &runs.back() ? '\n' : ',';
    }
  }
  return text;
}

std::string groups_text(const Bisection& found, const BisectRequest& request) {
  if (found.groups.empty()) return "";
  size_t draws = 0;
  std::vector<StateValue> common = found.groups[0].shared;
  for (const DrawGroup& group : found.groups) {
    draws += group.draws.size();
    std::erase_if(common, [&](const StateValue& value) { return std::ranges::count(group.shared, value) == 0; });
  }
  const std::span frames(found.listed_frames);
  std::string text =
      fmt::format("\n{} in {} {} {}{}. All have:\n{}", counted(draws, "draw"), frames.size() == 1 ? "frame" : "frames",
                  fmt::join(frames, ","), draws == 1 ? "differs" : "differ",
                  frames.size() == BisectRequest::kMostFramesListed ? ", and later frames were not looked at" : "",
                  state_lines(common));
  for (const DrawGroup& group : found.groups) {
    std::vector<StateValue> own = group.shared;
    std::erase_if(own, [&](const StateValue& value) { return std::ranges::count(common, value) > 0; });
    text += fmt::format("{}, with {}{}:\n{}{}", counted(group.draws.size(), "draw"), counted(group.pixels, "pixel"),
                        own.empty() ? "" : " and this too", state_lines(own),
                        listed_calls_text(group.draws, request.has_one_trace()));
  }
  return text;
}

Json state_json(std::span<const StateValue> values) {
  Json state = Json::object();
  for (const StateValue& value : values) state[value.name] = value.text;
  return state;
}

Json bisect_side_json(const Bisection& found, const BisectRequest& request, size_t side) {
  const PlaybackSource& source = request.sources[side];
  const bool is_screenshot = side == 1 && request.screenshot;
  Json json{{"trace", is_screenshot ? Json() : Json(to_utf8(source.trace))},
            {"driver", source.driver ? Json(to_utf8(source.driver->library)) : Json()},
            {"size", nullptr},
            {"draw", nullptr}};
  if (is_screenshot) json["screenshot"] = to_utf8(*request.screenshot);
  if (const auto& frame = found.frames[side]; frame && found.verdict != Bisection::Verdict::kSame)
    json["size"] = {frame->size().width, frame->size().height};
  if (const auto& draw = found.draws[side])
    json["draw"] = {{"call", draw->call}, {"text", draw->text}, {"state", state_json(draw->state)}};
  return json;
}

Json groups_json(std::span<const DrawGroup> groups) {
  const auto or_null = [](std::optional<uint64_t> call) { return call ? Json(*call) : Json(); };
  Json list = Json::array();
  for (const DrawGroup& group : groups) {
    Json draws = Json::array();
    for (const ListedDraw& draw : group.draws)
      draws.push_back({{"frame", draw.frame},
                       {"call_a", or_null(draw.calls[0])},
                       {"call_b", or_null(draw.calls[1])},
                       {"pixels", draw.pixels}});
    list.push_back({{"state", state_json(group.shared)}, {"pixels", group.pixels}, {"draws", draws}});
  }
  return list;
}

}  // namespace

std::string bisection_text(const Bisection& found, const BisectRequest& request) {
  const std::string text = fmt::format("A: {}\nB: {}\n{}", bisect_side_name(request, 0), bisect_side_name(request, 1),
                                       origins_text(found.origins));
  const std::string frame = fmt::format(fmt::runtime(request.screenshot ? "B is most like frame {}, but differs: "
                                                                        : "Frame {} is the first that differs: "),
                                        found.frame);
  const auto& [a, b] = found.frames;
  switch (found.verdict) {
    case Bisection::Verdict::kSame:
      return text + (request.screenshot ? fmt::format("No difference from frame {}.\n", found.frame)
                                        : fmt::format("No difference in {}.\n", counted(found.frames_alike, "frame")));
    case Bisection::Verdict::kFrameMissing:
      return text + fmt::format("Frame {} is only in {}; those before it are the same.\n", found.frame, a ? 'A' : 'B');
    case Bisection::Verdict::kSizesDiffer:
      return text + frame +
             fmt::format("it is {}x{} in A and {}x{} in B.\n", a->size().width, a->size().height, b->size().width,
                         b->size().height);
    case Bisection::Verdict::kPixelsDiffer: break;
  }
  return text + frame + differing_frame_text(found, request) + groups_text(found, request);
}

Json bisection_json(const Bisection& found, const BisectRequest& request) {
  constexpr std::array kVerdicts = {"same", "frame_missing", "sizes_differ", "pixels_differ"};
  const bool is_same = found.verdict == Bisection::Verdict::kSame;
  Json json{{"origins", compared_values_json(found.origins)},
            {"verdict", kVerdicts[static_cast<size_t>(found.verdict)]}};
  if (is_same) json["frames"] = found.frames_alike;
  if (!is_same || request.screenshot) json["frame"] = found.frame;
  json["a"] = bisect_side_json(found, request, 0);
  json["b"] = bisect_side_json(found, request, 1);
  if (found.mismatch.empty()) return json;
  const Rect box = bounds_of(found.mismatch);
  const MismatchedPixel& worst = worst_of(found.mismatch);
  json["pixels"] = found.mismatch.size();
  json["bounds"] = {{"x", box.left}, {"y", box.top}, {"width", box.width()}, {"height", box.height()}};
  json["worst"] = {{"x", worst.x},
                   {"y", worst.y},
                   {"distance", worst.distance},
                   {"a", stored_at(found, 0, worst)},
                   {"b", stored_at(found, 1, worst)}};
  json["differing_fields"] = compared_values_json(found.differing_fields);
  json["differing_state"] = compared_values_json(found.differing_state);
  json["differing_memory"] = found.differing_memory;
  if (request.all) json["groups"] = groups_json(found.groups);
  return json;
}

std::vector<std::string> write_bisection_pictures(const Bisection& found, const std::string& prefix) {
  std::vector<std::string> names;
  if (found.verdict == Bisection::Verdict::kSame) return names;
  const auto write = [&](std::string_view name, const Buffer& png) {
    write_file(path_from_utf8(names.emplace_back(fmt::format("{}{}.png", prefix, name))), png);
  };
  const auto write_buffer = [&](const std::string& name, const Surface& surface) {
    const BufferImage image = is_deep(surface.format()) ? grey_image(surface) : color_image(surface, std::nullopt);
    if (!image.pixels.empty()) write(name, encode_png(image.size, image.channels, image.pixels));
  };
  for (const size_t side : {0, 1}) {
    const std::string letter = side == 0 ? "a" : "b";
    if (const auto& draw = found.draws[side]) {
      write_buffer(letter + "-before", draw->before);
      write_buffer(letter + "-after", draw->after);
    }
    if (const auto& frame = found.frames[side]) write_buffer(letter + "-frame", *frame);
  }
  if (!found.mismatch.empty()) {
    const Size size = found.frames[0]->size();
    Picture marks{size, std::vector<Rgb>(size_t(size.width) * size_t(size.height))};
    for (const MismatchedPixel& pixel : found.mismatch) marks.pixels[pixel.y * size.width + pixel.x] = {255, 255, 255};
    write("difference", encode_png(marks));
  }
  return names;
}

}  // namespace glidetrace
