#include "replayer/cli/criteria_flags.h"

#include <algorithm>

#include "format/base/error.h"

namespace glidetrace {
namespace {

Rect parse_region(std::string_view option, const std::string& text) {
  std::vector<int> numbers;
  for (const std::string_view part : split(text, ",xX"))
    numbers.push_back(
        static_cast<int>(std::min<uint64_t>(parse_number(part).value_or(kEndless), Image::kLongestSide + 1)));
  if (numbers.size() != 4 || std::ranges::max(numbers) > Image::kLongestSide || numbers[2] == 0 || numbers[3] == 0)
    throw Error("{} takes X,Y,WIDTH,HEIGHT from the top left, such as 0,0,640,400, not '{}'", option, text);
  return {numbers[0], numbers[1], numbers[0] + numbers[2], numbers[1] + numbers[3]};
}

}  // namespace

void CriteriaFlags::declare(Options& options) {
  options.flag("--loose", loose_, "Overlook what honest renderers differ in: dither, bits, filtering, LOD and edges");
  options.number("--tolerance", tolerance_, 0, 255, "How far a channel may be off, out of 255 (default: 0)");
  options.number("--allow-pixels", allowed_pixels_, 0, kEndless,
                 "How many pixels of a picture may differ (default: 0)");
  options.repeated("--region", "X,Y,W,H", regions_, "Only these pixels; it may be given again");
  options.repeated("--ignore-region", "X,Y,W,H", ignored_, "All but these pixels; it may be given again");
}

void CriteriaFlags::declare_with_places(Options& options) {
  declare(options);
  options.repeated("--pixel", "X,Y", pixels_, "A region of one pixel");
  options.places(Unit::kFrame, "SET", frames_, "Only these frames");
}

void CriteriaFlags::declare_depth(Options& options) {
  options.choice("--buffer", buffer_, {"color", "depth"}, "What is compared at the end of a frame");
  options.number("--depth-tolerance", deep_tolerance_, 0, 0xFFFF,
                 "How far depth, or a picture of 16 bits, may be off, out of 65535");
}

Criteria CriteriaFlags::criteria() const {
  Criteria criteria{.tolerance = static_cast<int>(tolerance_.value_or(0)),
                    .deep_tolerance = static_cast<int>(deep_tolerance_.value_or(0)),
                    .loose = loose_,
                    .allowed_pixels = allowed_pixels_.value_or(0)};
  for (const std::string& text : regions_) criteria.regions.push_back(parse_region("--region", text));
  for (const std::string& text : ignored_) criteria.ignored.push_back(parse_region("--ignore-region", text));
  for (const std::string& text : pixels_) {
    const auto [x, y] = parse_pixel(text);
    criteria.regions.push_back({x, y, x + 1, y + 1});
  }
  return criteria;
}

}  // namespace glidetrace
