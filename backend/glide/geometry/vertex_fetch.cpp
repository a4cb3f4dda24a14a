#include "backend/glide/geometry/vertex_fetch.h"

namespace glidetrace {

VertexFetch::VertexFetch(const Machine& machine, const GlideState& state, const Pipeline& pipeline)
    : layout_(machine.api == Api::kGlide2 ? kGrVertex : state.layout.offsets()),
      rounds_colors_(machine.api == Api::kGlide2 && machine.board.chip == Chip::kVoodoo2 && state.sends_rgb()),
      clip_coordinates_(state.grCoordinateSpace.space == CoordinateSpace::kClip) {
  defaults_.values[kW] = defaults_.values[kFog] = 1;
  feed_colors(state, pipeline);
  if (pipeline.iterates_z) feed(kZ, {Field::kZ});
  if (pipeline.iterates_w) feed(kW, {Field::kQ});
  if (pipeline.fog == FogSource::kTableOnCoordinate) feed(kFog, {Field::kFog, Field::kQ});
  feed_tmus(machine, state, pipeline);
  if (!clip_coordinates_) return;

  // Here q is optional and w is not.
  fields_missing_ = fields_missing_.without({Field::kQ, Field::kQ0, Field::kQ1, Field::kQ2});
  (layout_.fields.has(Field::kW) ? fields_read_ : fields_missing_).add(Field::kW);
  const auto [left, top, width, height] = state.grViewport;
  const auto [nearest, farthest] = state.grDepthRange;
  viewport_scale_ = {float(width) / 2, float(height) / 2, (farthest - nearest) / 2 * 65535};
  viewport_centre_ = {float(left) + viewport_scale_[0], float(top) + viewport_scale_[1],
                      (farthest + nearest) / 2 * 65535};
}

void VertexFetch::feed(size_t iterator, std::initializer_list<Field> fields) {
  for (const Field field : fields) {
    if (!layout_.fields.has(field)) continue;
    sources_[iterator] = field;
    fields_read_.add(field);
    return;
  }
  fields_missing_.add(*std::prev(fields.end()));
}

void VertexFetch::feed_colors(const GlideState& state, const Pipeline& pipeline) {
  const bool reads_alpha = state.sends_alpha() || pipeline.iterates_alpha;
  if (const auto& flat = state.grConstantColorValue4; state.flat_iterated_color)
    std::ranges::copy(std::array{flat.r, flat.g, flat.b}, defaults_.values.begin());
  if (state.layout.packed_color) {
    if (!state.sends_rgb() && !reads_alpha) return;
    packed_color_ = layout_.fields.has(Field::kPackedArgb);
    (packed_color_ ? fields_read_ : fields_missing_).add(Field::kPackedArgb);
  } else {
    if (reads_alpha) feed(kAlpha, {Field::kA});
    if (state.sends_rgb()) {
      for (const Iterator channel : {kRed, kGreen, kBlue})
        feed(channel, {static_cast<Field>(size_t(Field::kR) + channel)});
    }
  }
  if (!pipeline.iterates_rgb) fields_missing_ = fields_missing_.without({Field::kR, Field::kG, Field::kB});
  if (!pipeline.iterates_alpha) fields_missing_ = fields_missing_.without({Field::kA});
  if (!pipeline.iterates_rgb && !pipeline.iterates_alpha)
    fields_missing_ = fields_missing_.without({Field::kPackedArgb});
}

// A TMU that is given no coordinates of its own takes those of the TMU that it feeds. In Glide 3 the layout says which
// have their own. In Glide 2 the hints do, and the first TMU that samples always has its own s and t.
void VertexFetch::feed_tmus(const Machine& machine, const GlideState& state, const Pipeline& pipeline) {
  const bool hinted = machine.api == Api::kGlide2;
  std::optional<int> st_owner;
  Field w_source = Field::kQ;
  for (int tmu = 0; tmu < pipeline.tmu_count; ++tmu) {
    const TextureUnit& unit = pipeline.tmus[tmu];
    const bool own_st = hinted ? unit.samples && (!st_owner || (state.stw_hints & own_st_hint(tmu)) != 0)
                               : layout_.fields.has(on_tmu(Field::kS0, tmu));
    const bool own_w =
        hinted ? unit.samples && (state.stw_hints & own_w_hint(tmu)) != 0 : layout_.fields.has(on_tmu(Field::kQ0, tmu));
    if (own_st) st_owner = tmu;
    if (own_w) w_source = on_tmu(Field::kQ0, tmu);
    if (!unit.samples) continue;
    feed(s_iterator(tmu), {on_tmu(Field::kS0, st_owner.value_or(tmu))});
    feed(t_iterator(tmu), {on_tmu(Field::kT0, st_owner.value_or(tmu))});
    feed(w_iterator(tmu), {w_source});
    defaults_.values[w_iterator(tmu)] = 1;
    texture_scale_[tmu] = {static_cast<float>(unit.shape.width(unit.shape.coordinate_level())),
                           static_cast<float>(unit.shape.height(unit.shape.coordinate_level()))};
  }
}

void VertexFetch::note_shared_iterators(Pipeline& pipeline) const {
  const auto same = [&](size_t one, size_t other) { return sources_[one] == sources_[other]; };
  pipeline.tmus[0].shares_w = pipeline.iterates_w && same(w_iterator(0), kW);
  for (int tmu = 1; tmu < pipeline.tmu_count; ++tmu) {
    TextureUnit& unit = pipeline.tmus[tmu];
    if (!unit.samples || !pipeline.tmus[tmu - 1].samples) continue;
    unit.shares_w = same(w_iterator(tmu), w_iterator(tmu - 1));
    unit.shares_st = same(s_iterator(tmu), s_iterator(tmu - 1)) && same(t_iterator(tmu), t_iterator(tmu - 1)) &&
                     (!clip_coordinates_ || texture_scale_[tmu] == texture_scale_[tmu - 1]);
  }
}

void VertexFetch::plan_format(FieldSet fields) {
  static_assert(kFieldCount <= VertexFormat::kMostWords);
  expected_ = fields;
  format_ = VertexFormat(fields.size(), 0, defaults_);
  w_offset_ = (fields & layout_.fields).has(Field::kW) ? 4 * fields.slot(Field::kW) : 0;
  if (packed_color_ && fields.has(Field::kPackedArgb)) format_.feed_argb(fields.slot(Field::kPackedArgb));
  for (size_t iterator = 0; iterator < kIteratorCount; ++iterator) {
    const std::optional<Field> source = sources_[iterator];
    if (source && fields.has(*source)) format_.feed(iterator, fields.slot(*source));
  }
}

ScreenPosition VertexFetch::project(float w, ScreenPosition position) const {
  const float reciprocal = 1 / w;
  return {position.x * reciprocal * viewport_scale_[0] + viewport_centre_[0],
          position.y * reciprocal * viewport_scale_[1] + viewport_centre_[1]};
}

void VertexFetch::project(float w, Corner& corner) const {
  const float reciprocal = 1 / w;
  auto& values = corner.values;
  const ScreenPosition position = project(w, ScreenPosition{corner.x, corner.y});
  corner.x = position.x;
  corner.y = position.y;
  values[kZ] = values[kZ] * reciprocal * viewport_scale_[2] + viewport_centre_[2];
  for (const Iterator channel : {kRed, kGreen, kBlue, kAlpha}) values[channel] *= 255;
  values[kW] *= reciprocal;
  values[kFog] *= reciprocal;
  for (int tmu = 0; tmu < kMaxTmus; ++tmu) {
    values[s_iterator(tmu)] *= reciprocal * texture_scale_[tmu][0];
    values[t_iterator(tmu)] *= reciprocal * texture_scale_[tmu][1];
    values[w_iterator(tmu)] *= reciprocal;
  }
}

}  // namespace glidetrace
