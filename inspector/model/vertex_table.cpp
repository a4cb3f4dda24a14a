#include "inspector/model/vertex_table.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "format/api/fixed_point.h"

namespace glidetrace::inspector {

VertexTable::VertexTable(std::shared_ptr<const FrameView> view)
    : view_(std::move(view)), reader_(explainer(view_->after.state->api).read_vertices(*view_->after.state)) {
  if (view_->request.selects_list()) return;  // Its vertices are under many states.
  for (size_t record = view_->request.records.first; record <= view_->request.records.last; ++record) {
    const Vertices own = vertices(record);
    if (own.count > 0) fields_ = fields_ | own.fields;
    starts_.push_back(starts_.back() + own.count);
  }
}

Vertices VertexTable::vertices(size_t record) const {
  const RecordedFrame& frame = *view_->request.frame;
  if (frame.calls.is_stored(record)) return {};
  const Call call =
      rewritten(frame.api(), view_->request.edits, frame.calls.number(record), frame.calls[record], edited_);
  return call.vertices.count > 0 ? call.vertices : reader_->from_arguments(call, edited_);
}

VertexTable::Row VertexTable::row(size_t number) const {
  const auto start = std::prev(std::ranges::upper_bound(starts_, number));
  return {view_->request.records.first + static_cast<size_t>(start - starts_.begin()), number - *start};
}

std::string VertexTable::text(size_t number, Field field) const {
  const auto [record, vertex] = row(number);
  const Vertices all = vertices(record);
  if (!all.fields.has(field)) return "";
  const ValueType::Look look = family(view_->after.state->api).field(field).look;
  if (is_fixed_point(look)) return fixed_point_text(look, all.bits(vertex, field));
  return look == ValueType::Look::kHex ? fmt::format("{:08x}", all.bits(vertex, field))
                                       : fmt::format("{:.6g}", all.value(vertex, field));
}

std::string VertexTable::name_of(size_t number, Field field) const {
  const RecordedFrame& frame = *view_->request.frame;
  const auto [record, vertex] = row(number);
  if (frame.calls[record].vertices.count > 0) return CallChange::name_of(frame.api(), vertex, field);
  const FieldSet own = vertices(record).fields;
  return own.has(field)
             ? std::string(frame.calls.signature(record).parameters[vertex * own.size() + own.slot(field)].name)
             : "";
}

ScreenPosition VertexTable::position(size_t number) const {
  return reader_->position(vertices(row(number).record), row(number).vertex);
}

std::optional<size_t> VertexTable::nearest(ScreenPosition point, float reach) const {
  std::optional<size_t> best;
  for (size_t offset = 0; offset + 1 < starts_.size(); ++offset) {
    const Vertices all = vertices(view_->request.records.first + offset);
    for (size_t vertex = 0; vertex < all.count; ++vertex) {
      const auto [x, y] = reader_->position(all, vertex);
      const float distance = std::max(std::fabs(x - point.x), std::fabs(y - point.y));
      if (distance >= reach) continue;
      reach = distance;
      best = starts_[offset] + vertex;
    }
  }
  return best;
}

}  // namespace glidetrace::inspector
