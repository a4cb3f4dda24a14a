#include "interceptor/glide/argument_capture.h"

#include <algorithm>

#include "backend/glide/calls/mipmap_manager.h"
#include "backend/glide/state/saved_state.h"
#include "format/base/float_mode.h"
#include "format/base/host.h"
#include "format/limits.h"

namespace glidetrace {
namespace {

constexpr size_t kMaxTextBytes = 4 * kKibibyte;

// Memory whose end only its content tells.
Bytes open_ended(const std::byte* pointer) { return {pointer, kMaxDataBytes}; }

}  // namespace

Bytes gather(const std::byte* pointer, const Extent& extent, Buffer& scratch) {
  if (pointer == nullptr || extent.size() == 0 || extent.size() > kMaxDataBytes) return {};
  pointer += extent.offset;
  if (extent.rows == 1 || extent.stride == static_cast<ptrdiff_t>(extent.row_bytes))
    return {pointer, static_cast<size_t>(extent.size())};
  scratch.clear();
  for (size_t row = 0; row < extent.rows; ++row)
    append(scratch, {pointer + static_cast<ptrdiff_t>(row) * extent.stride, extent.row_bytes});
  return scratch;
}

void ArgumentCapture::capture(const Signature& signature, const Slots& slots, Call& call) {
  call.signature = &signature;
  if (signature.kind == Kind::kDraw && signature.argument_count == 0) return capture_vertices(slots, call);
  size_t word = 0;
  for (size_t i = 0; i < signature.parameters.size(); ++i) {
    const Type type = type_of(signature.parameters[i]);
    if (is_scalar(type)) call.arguments[word++] = recorded_word(gpu_.state().api, type, slots[i]);
    if (!is_tex_info(type)) continue;
    // Titles may keep just the four numbers, or a stale pointer after them.
    const auto* info = from_slot<const std::byte*>(slots[i]);
    for (size_t field = 0; field < 4; ++field)
      call.arguments[word++] = info != nullptr ? load<uint32_t>(info + 4 * field) : ~0U;
  }
  if (signature.kind == Kind::kDraw) return capture_vertices(slots, call);

  planned_ = false;
  if (signature.data_count == 0) return;
  const DefaultFloatMode float_mode;
  size_t datum = 0;
  for (size_t i = 0; i < signature.parameters.size(); ++i) {
    const Type type = type_of(signature.parameters[i]);
    if (!is_data(type)) continue;
    if (slots[i] != 0) call.data[datum] = capture_data(call, type, from_slot<const std::byte*>(slots[i]), data_[datum]);
    ++datum;
  }
}

Bytes ArgumentCapture::capture_data(const Call& call, Type type, const std::byte* pointer, Buffer& scratch) {
  const Machine& machine = gpu_.state();
  const Extent extent = extent_of(machine.api, call, type, size_facts(machine, call));
  switch (type) {
    case Type::kText: return {pointer, strnlen(reinterpret_cast<const char*>(pointer), kMaxTextBytes)};
    case Type::kGammaTable: {
      const size_t read_by_driver = size_t{4} * machine.board.gamma_entries;
      const auto size = static_cast<size_t>(extent.size());
      return {pointer, size <= read_by_driver || is_readable(pointer + size - 1) ? size : read_by_driver};
    }
    case Type::kSavedState: return {pointer, saved_state_size(machine.api, machine.board)};
    case Type::kSavedLayout: return {pointer, kSavedLayoutSize};
    case Type::kRleBitmap: return {pointer, rle_bitmap_size(call, open_ended(pointer)).value_or(0)};
    case Type::kTexInfoAndTexels:
      if (extent.size() == 0) return {};
      return gather(load<const std::byte*>(pointer + offsetof(GrTexInfo, data)), extent, scratch);
    case Type::kMipmapCursor: return gather(load<const std::byte*>(pointer), extent, scratch);
    case Type::kRegionPixels:
      if (call.named("format") == uint32_t(LfbMode::kRle))
        return {pointer, rle_image_size(call, open_ended(pointer)).value_or(0)};
      [[fallthrough]];
    default: return gather(pointer, extent, scratch);
  }
}

// More is kept than the state needs, since another driver, or a better model of this one, may read it. Only a GrVertex
// that was built for three TMUs has the third's fields.
void ArgumentCapture::plan_vertices(Function function) {
  const DefaultFloatMode float_mode;
  layout_ = declared_.added_to(gpu_.vertex_fetch().layout());
  needed_ = gpu_.fields_read(function);
  fields_ = layout_.fields;
  if (gpu_.state().api == Api::kGlide2) fields_ = fields_.without({Field::kS2, Field::kT2, Field::kQ2}) | needed_;
  copier_.plan(layout_, fields_);
  lowest_ = highest_ = last_needed_ = 0;
  fields_.for_each([&](Field field) {
    lowest_ = std::min<int64_t>(lowest_, layout_[field]);
    highest_ = std::max(highest_, int64_t{layout_[field]} + 3);
    if (needed_.has(field)) last_needed_ = std::max(last_needed_, int64_t{layout_[field]} + 3);
  });
  planned_ = function != Function::guMPDrawTriangle;
}

// A field that the driver would not read may lie on a page that is not there. Asking the system is slow, and
// needless if the next vertex starts on that page.
void ArgumentCapture::copy_vertex_with_care(const std::byte* vertex, const std::byte* next, std::byte* to) const {
  std::memset(to, 0, copier_.size());
  if (vertex == nullptr) return;
  uintptr_t known_page = page_of(to_slot(next != nullptr ? next : vertex), 0);
  const auto can_read = [&](int64_t offset) {
    const uintptr_t page = page_of(to_slot(vertex), offset);
    if (page == page_of(to_slot(vertex), 0) || page == page_of(to_slot(vertex), last_needed_)) return true;
    if (page != known_page && is_readable(vertex + offset)) known_page = page;
    return page == known_page;
  };
  fields_.for_each([&](Field field) {
    const int64_t offset = layout_[field];
    if (needed_.has(field) || (can_read(offset) && can_read(offset + 3))) std::memcpy(to, vertex + offset, 4);
    to += 4;
  });
}

void ArgumentCapture::capture_vertices(const Slots& slots, Call& call) {
  if (!planned_ || function_of(call) == Function::guMPDrawTriangle) plan_vertices(function_of(call));
  const std::span<const Parameter> parameters = call.signature->parameters;
  const auto copy = [&](uint32_t count, auto vertex_at) {
    if (count > kMaxVertices) {
      if (int32_t(count) > 0)
        gpu_.diagnostics().warn("{} exceeds the limit of {} vertices, so they are not recorded", call.signature->name,
                                kMaxVertices);
      return;
    }
    const size_t size = copier_.size();
    if (vertices_.size() < count * size) vertices_.resize(count * size);
    std::byte* to = vertices_.data();
    for (size_t i = 0; i < count; ++i, to += size) {
      if (may_read_all(to_slot(vertex_at(i)))) {
        copier_.copy(std::array{vertex_at(i)}, to);
      } else {
        copy_vertex_with_care(vertex_at(i), i + 1 < count ? vertex_at(i + 1) : nullptr, to);
      }
    }
    if (count > 0) call.vertices = {fields_, count, Bytes(vertices_).first(count * size)};
  };
  const auto pointer = [&](size_t parameter) { return from_slot<const std::byte*>(slots[parameter]); };

  if (type_of(parameters[0]) == Type::kVertex) {
    const auto count = static_cast<uint32_t>(parameters.size() - call.signature->argument_count);
    return copy(count, pointer);
  }
  size_t first = 0;
  while (!is_vertices(type_of(parameters[first]))) ++first;
  const std::byte* base = pointer(first);
  const uint32_t count = base != nullptr ? call.named("count") : 0;
  switch (type_of(parameters[first])) {
    case Type::kVertexPointers:
      return copy(count, [&](size_t i) { return load<const std::byte*>(base + i * sizeof base); });
    case Type::kVertexArray:
      return copy(count, [&, stride = ptrdiff_t{int32_t(call.named("stride") & ~3U)}](size_t i) {
        return base + ptrdiff_t(i) * stride;
      });
    case Type::kVertexList: return copy(count, [&](size_t i) { return base + i * kGrVertexSize; });
    default:
      return copy(pointer(first + 1) != nullptr ? count : 0, [&](size_t i) {
        return pointer(first + 1) + load<int32_t>(base + 4 * i) * ptrdiff_t{kGrVertexSize};
      });
  }
}

}  // namespace glidetrace
