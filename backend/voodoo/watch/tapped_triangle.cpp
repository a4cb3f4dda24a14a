#include "backend/voodoo/watch/tapped_triangle.h"

#include <algorithm>
#include <optional>

#include "backend/voodoo/pixel/pixel.h"
#include "backend/voodoo/watch/sampled_textures.h"

namespace glidetrace {
namespace {

// A light map on another TMU rarely has levels.
std::optional<int> tmu_for_mip_level(const Pipeline& p) {
  std::optional<int> chosen;
  for (int tmu = p.tmu_count - 1; tmu >= 0; --tmu) {
    if (p.tmus[tmu].samples && (!chosen || p.tmus[tmu].lod_max > p.tmus[tmu].lod_min)) chosen = tmu;
  }
  return chosen;
}

WatchedTriangle::Outcome::Fate fate_of(Verdict verdict) {
  using Fate = WatchedTriangle::Outcome::Fate;
  switch (verdict) {
    case Verdict::kWritten: return Fate::kWritten;
    case Verdict::kStencilFailed:
    case Verdict::kStippled: return Fate::kRejectedBeforeDepth;
    case Verdict::kDepthFailed: return Fate::kRejectedByDepth;
    default: return Fate::kRejectedAfterDepth;
  }
}

}  // namespace

ScreenPosition screen_position(const Pipeline& p, const Corner& corner) {
  const auto pixels = [](float coordinate) { return static_cast<float>(to_subpixels(coordinate)) / 16; };
  return {pixels(corner.x), p.upside_down ? static_cast<float>(p.screen_height) - pixels(corner.y) : pixels(corner.y)};
}

// From whichever iterator the state fills with something like 1/w.
float TappedTriangle::distance(size_t corner) const {
  const auto& values = corners_[corner]->values;
  if (p_.iterates_w) return 1 / values[kW];
  for (int tmu = p_.tmu_count - 1; tmu >= 0; --tmu) {
    if (p_.tmus[tmu].samples) return 1 / values[w_iterator(tmu)];
  }
  if (p_.depth != DepthSource::kZ) return 1;
  const bool nearer_is_greater = p_.depth_test == Compare::kGreater || p_.depth_test == Compare::kGreaterEqual;
  const auto range = static_cast<float>(p_.farthest() + 1);
  return range / (nearer_is_greater ? values[kZ] + 1 : range - values[kZ]);
}

std::array<float, 4> TappedTriangle::color(size_t corner) const {
  const bool is_textured = std::ranges::any_of(std::span(p_.tmus).first(size_t(p_.tmu_count)), &TextureUnit::samples);
  const Color flat = is_textured ? grey(255) : p_.formulas ? p_.formulas->constant : p_.constant;
  std::array channels{float(flat.r), float(flat.g), float(flat.b), float(flat.a)};
  for (const Iterator channel : {kRed, kGreen, kBlue, kAlpha}) {
    if (channel == kAlpha ? p_.iterates_alpha : p_.iterates_rgb) channels[channel] = corners_[corner]->values[channel];
  }
  return channels;
}

WatchedTriangle::Material TappedTriangle::material() const {
  return {.blends = p_.blend.destination != BlendFactor::kZero, .tests_alpha = p_.alpha_test != Compare::kAlways};
}

std::vector<SampledTexture> TappedTriangle::textures() const { return textures_sampled_by(p_, tap_.tmus_); }

std::array<float, 2> TappedTriangle::texture_position(int unit, size_t corner) const {
  const auto& values = corners_[corner]->values;
  const TextureShape& shape = p_.tmus[unit].shape;
  const float q = values[w_iterator(unit)];
  return {values[s_iterator(unit)] / q / static_cast<float>(shape.width(shape.coordinate_level())),
          values[t_iterator(unit)] / q / static_cast<float>(shape.height(shape.coordinate_level()))};
}

template <class Visit>
void TappedTriangle::scan(const Rect& area, Visit visit) const {
  Triangle triangle;
  std::array<TexturePlanes, kMaxTmus> planes;
  if (!set_up_triangle(p_, *corners_[0], *corners_[1], *corners_[2], triangle, planes)) return;
  const Rect within = triangle.bounds & area;
  for (int y = within.top; y < within.bottom; ++y) {
    for (int x = within.left; x < within.right; ++x) {
      if (triangle.covers(x, y)) visit(triangle, x, y);
    }
  }
}

void TappedTriangle::for_each_pixel(const Rect& area, const std::function<void(Pixel)>& visit) const {
  scan(area, [&](const Triangle& /*triangle*/, int x, int y) { visit({x, y}); });
}

void TappedTriangle::for_each_outcome(const Rect& area, const std::function<void(Pixel, Outcome)>& visit) const {
  const std::optional<int> tmu = tmu_for_mip_level(p_);
  const Target target = tap_.target_;
  bool is_settled = false;
  scan(area, [&](const Triangle& triangle, int x, int y) {
    if (!std::exchange(is_settled, true)) tap_.settle();
    const PixelStory story = shade_triangle_pixel(p_, tap_.tmus_, triangle, x, y, target.at(x, y, 0));
    visit({x, y}, {fate_of(story.verdict), tmu ? 1U << p_.tmus[*tmu].shape.top >> story.tmus[*tmu].level : 0});
  });
}

// The TMUs' coordinates come divided by w.
Attributes TappedTriangle::attributes(size_t corner) const {
  Attributes values = corners_[corner]->values;
  const float w = distance(corner);
  for (float& value : std::span(values).subspan(kFirstTmuIterator)) value *= w;
  return values;
}

void TappedTriangle::draw_on_sheet(std::span<const MovedCorner> polygon) const {
  const auto corner = [&](size_t index) {
    const auto& [position, nearness, attributes] = polygon[index];
    Corner result{attributes, position.x, position.y};
    result.values[kW] = nearness;
    for (float& value : std::span(result.values).subspan(kFirstTmuIterator)) value *= nearness;
    return result;
  };
  for (size_t i = 1; tap_.next_ && i + 1 < polygon.size(); ++i) tap_.next_->draw(corner(0), corner(i), corner(i + 1));
}

}  // namespace glidetrace
