#include "backend/voodoo/raster/scout.h"

#include <algorithm>

namespace glidetrace {
namespace {

constexpr uint32_t kEveryBit = 0xFFFFFFFF;
constexpr uint32_t kStencilBits = 0xFFU << kStencilShift;

bool reads_destination(const Blend& blend) {
  using enum BlendFactor;
  constexpr std::array kOwn{kZero, kOne, kSourceAlpha, kOneMinusSourceAlpha, kSameColor, kOneMinusSameColor};
  return blend.destination != kZero || std::ranges::find(kOwn, blend.source) == kOwn.end();
}

// The bits of a pixel that a pipeline writes, and those that its results depend on.
struct Footprint {
  explicit Footprint(const Pipeline& p)
      : blends(reads_destination(p.blend) || reads_destination(p.alpha_blend)),
        color_written(p.writes_color ? p.color_mask : 0),
        aux_written((p.aux_write != AuxWrite::kNone ? p.farthest() : 0) |
                    (p.stencil ? uint32_t(p.stencil->write_mask) << kStencilShift : 0)),
        aux_read((p.depth_test != Compare::kAlways || (p.has_alpha_buffer() && blends) ? p.farthest() : 0) |
                 (p.stencil ? kStencilBits : 0)) {}

  bool blends;
  uint32_t color_written;
  uint32_t aux_written;
  uint32_t aux_read;
};

// Whether writing these bits leaves nothing in doubt of a pixel that a stand-in has marked.
bool ends_doubt(const PixelBuffer& stand_in, uint32_t written) {
  return written != 0 && (*stand_in.stands_in_for & ~written) == 0;
}

// It writes 0 where the true one would leave a known colour, and does to the auxiliary buffer as that does.
std::optional<Pipeline> pipeline_for_stand_in(Pipeline p, const Footprint& footprint, PixelBuffer& stand_in) {
  constexpr Blend kBlack{BlendFactor::kZero, BlendFactor::kZero};
  if (footprint.blends) *stand_in.stands_in_for |= footprint.color_written;
  p.writes_color = !footprint.blends && ends_doubt(stand_in, footprint.color_written);
  if (!p.writes_color && footprint.aux_written == 0) return std::nullopt;
  p.color_mask = kEveryBit;
  p.blend = kBlack;
  p.fog = FogSource::kNone;
  if (p.has_alpha_buffer()) {
    p.writes_color &= p.bits == ColorBits::k565;
    return p;
  }
  p.alpha_blend = kBlack;
  if (!p.chroma && p.alpha_test == Compare::kAlways && std::ranges::none_of(p.tmus, &TextureUnit::chroma))
    p.tmu_count = 0;
  return p;
}

}  // namespace

std::optional<Pipeline> scouting_pipeline(const Pipeline& p, Target target, Effort effort) {
  const Footprint footprint(p);
  Doubt& color = target.color->doubt;
  const bool hangs_on_doubt = target.aux != nullptr && target.aux->doubt.touches(p.clip, footprint.aux_read);
  // Doubt of a texel would spread to all that is drawn with it.
  const bool makes_texels = is_in_texture(p.target) || is_in_texture(p.aux_target);
  if (hangs_on_doubt || (effort == Effort::kSkim && !makes_texels)) {
    color.add(p.clip, footprint.color_written);
    if (target.aux != nullptr) target.aux->doubt.add(p.clip, footprint.aux_written);
    return std::nullopt;
  }
  if (footprint.blends && color.touches(p.clip, kEveryBit)) color.add(p.clip & color.area(), footprint.color_written);
  return target.color->stands_in_for ? pipeline_for_stand_in(p, footprint, *target.color) : p;
}

void Scout::bind(const Pipeline& pipeline, std::span<const Tmu> tmus, Target target) {
  pipeline_ = &pipeline;
  tmus_ = tmus;
  target_ = target;
  has_decided_ = false;
}

bool Scout::leaves_out() {
  if (!std::exchange(has_decided_, true)) {
    in_its_place_ = scouting_pipeline(*pipeline_, target_, effort_);
    if (in_its_place_) next_.bind(*in_its_place_, tmus_, target_);
  }
  return !in_its_place_;
}

void Scout::draw(const Corner& a, const Corner& b, const Corner& c) {
  if (!leaves_out()) next_.draw(a, b, c);
}

void Scout::clear(const Clear& clear) {
  const auto settle = [&](PixelBuffer& buffer, uint32_t bits) {
    const uint32_t all_samples = (1U << buffer.format().samples) - 1;
    if ((clear.sample_mask & all_samples) == all_samples) buffer.doubt.settle(clear.area, bits);
  };
  has_decided_ = false;
  settle(*clear.target.color, clear.mask.color);
  settle(*clear.target.aux, clear.mask.aux);
  if (!clear.target.color->stands_in_for) return next_.clear(clear);
  Clear black = clear;
  black.pattern = {};
  black.mask.color = ends_doubt(*clear.target.color, clear.mask.color) ? kEveryBit : 0;
  next_.clear(black);
}

PixelCounts Scout::finish() {
  has_decided_ = false;
  return next_.finish();
}

}  // namespace glidetrace
