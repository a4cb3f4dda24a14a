#include "backend/glide/library/call_slots.h"

#include <algorithm>
#include <numeric>

#include "backend/glide/calls/mipmap_manager.h"

namespace glidetrace {
namespace {

constexpr int32_t kFarthestKeptOffset = 256;
constexpr int32_t kFirstMovedOffset = kFarthestKeptOffset + 16;
// A trace holds only the bytes that 3dfx's driver reads. Others read whole mipmaps, and the largest of 256 texels fits
// in this.
constexpr size_t kDriverSlack = 256 * kKibibyte;

std::byte* stage_for_driver(Buffer& buffer, Bytes data, size_t offset = 0) {
  buffer.resize(std::max(buffer.size(), offset + data.size() + kDriverSlack));
  std::ranges::copy(data, &buffer[offset]);
  return buffer.data();
}

FieldOffsets driver_layout(const Machine& machine) {
  if (machine.api == Api::kGlide2) return kGrVertex;
  VertexLayout layout = machine.state.layout;
  for (size_t i = 0; i < layout.entries.size(); ++i)
    layout.entries[i].offset = driver_offset(kVertexParameters[i].parameter, layout.entries[i].offset);
  return layout.offsets();
}

// Makes the arguments say what the record holds: rows without gaps, and no more entries than there are.
void fit_arguments_to_data(const Machine& machine, Call& call) {
  const Api api = machine.api;
  const auto set = [&](std::string_view name, Word value) {
    call.arguments[call.signature->argument(name).value()] = value.bits();
  };
  switch (function_of(call)) {
    case Function::grVertexLayout:
      return set("offset", driver_offset(VertexParameter(call.named("parameter")), int32_t(call.named("offset"))));
    case Function::grLoadGammaTable: return set("entries", std::ranges::min(call.data, {}, &Bytes::size).size() / 4);
    case Function::grLfbReadRegion:
      return set("stride", extent_of(api, call, Type::kRegionOut, size_facts(machine, call)).row_bytes);
    case Function::grLfbWriteRegion: return set("stride", extent_of(api, call, Type::kRegionPixels).row_bytes);
    case Function::grTexDownloadTablePartial:
    case Function::grTexDownloadTablePartialExt:
      if (const PaletteRange range = palette_range(call); range.count > 0) set("last", range.first + range.count - 1);
      return;
    case Function::grTexDownloadMipMapLevelPartial:
      if (const auto level = level_download(api, call)) set("last_row", level->first_row + level->rows - 1);
      return;
    case Function::grTexDownloadMipMapLevelPartialRowExt:
      if (const auto level = level_download(api, call))
        set("last_column", std::min(call.named("last_column"), level->shape.width(level->shape.small) - 1));
      return;
    default: return;
  }
}

}  // namespace

int32_t driver_offset(VertexParameter parameter, int32_t offset) {
  if (offset >= 0 && offset <= kFarthestKeptOffset) return offset;
  for (const ParameterFields& each : kVertexParameters) {
    if (each.parameter == parameter) return kFirstMovedOffset + 4 * static_cast<int32_t>(each.first);
  }
  return 0;
}

std::optional<Slots> SlotBuilder::build(const Machine& machine, Call call, bool accepted) {
  fit_arguments_to_data(machine, call);
  if (call.kind() == Kind::kDraw && !place_vertices(machine, call)) return std::nullopt;
  Slots slots{};
  size_t word = 0;
  size_t datum = 0;
  for (size_t i = 0; i < call.signature->parameters.size(); ++i) {
    const Type type = type_of(call.signature->parameters[i]);
    if (type == Type::kTmu && call.arguments[word] >= kMaxTmus) return std::nullopt;  // Drivers index tables by it.
    if (is_scalar(type) && type != Type::kHandle) slots[i] = call.arguments[word];
    if (is_vertices(type)) slots[i] = vertex_slot(type, i, call.vertices.count);
    if (is_data(type) || is_output(type)) {
      const std::optional<Slot> slot = data_slot(machine, call, type, datum++, accepted);
      if (!slot) return std::nullopt;
      slots[i] = *slot;
    }
    if (is_tex_info(type)) {
      if (!tex_info_shape(machine.api, call)) return std::nullopt;
      std::copy_n(&call.arguments[word], info_.shape.size(), info_.shape.begin());
      info_.data = from_slot<const std::byte*>(std::exchange(slots[i], to_slot(&info_)));
    }
    word += argument_words(type);
  }
  return slots;
}

bool SlotBuilder::place_vertices(const Machine& machine, Call& call) {
  const Signature& signature = *call.signature;
  const Vertices& vertices = call.vertices;
  const size_t wanted = type_of(signature.parameters[0]) == Type::kVertex
                            ? signature.parameters.size() - signature.argument_count
                            : call.named("count");
  if (vertices.count != wanted || wanted == 0) return false;

  const FieldOffsets layout = driver_layout(machine);
  size_t size = 0;
  layout.fields.for_each([&](Field field) { size = std::max(size, round_up<size_t>(layout[field] + 4, 4)); });
  // Glide 2's lists have room for two TMUs, so the fields of a third lie in the next vertex.
  const bool is_list = machine.api == Api::kGlide2 && type_of(signature.parameters[0]) != Type::kVertex;
  vertex_size_ = is_list ? kGrVertexSize : size;
  if (const auto stride = signature.argument("stride")) call.arguments[*stride] = static_cast<uint32_t>(vertex_size_);
  vertices_.assign(wanted * vertex_size_ + kFirstMovedOffset + 4 * kFieldCount, std::byte{0});
  for (size_t i = 0; i < wanted; ++i) {
    std::byte* vertex = &vertices_[i * vertex_size_];
    // Wrappers divide by 1/w even where the state has no use for it, and then a trace may lack it.
    if (machine.api == Api::kGlide2) store(vertex + layout[Field::kQ], 1.0F);
    (vertices.fields & layout.fields).for_each([&](Field field) {
      store(vertex + layout[field], vertices.bits(i, field));
    });
  }
  return true;
}

Slot SlotBuilder::vertex_slot(Type type, size_t parameter, uint32_t count) {
  switch (type) {
    case Type::kVertex: return to_slot(&vertices_[parameter * vertex_size_]);
    case Type::kVertexPointers:
      vertex_pointers_.resize(count);
      for (size_t i = 0; i < count; ++i) vertex_pointers_[i] = &vertices_[i * vertex_size_];
      return to_slot(vertex_pointers_.data());
    case Type::kIndexList:
      indices_.resize(count);
      std::iota(indices_.begin(), indices_.end(), 0);
      return to_slot(indices_.data());
    default: return to_slot(vertices_.data());
  }
}

std::optional<Slot> SlotBuilder::data_slot(const Machine& machine, const Call& call, Type type, size_t datum,
                                           bool accepted) {
  const Extent extent = extent_of(machine.api, call, type, size_facts(machine, call));
  const Bytes data = call.data[datum];
  bool is_whole = extent.size() > 0 && data.size() == extent.size();
  switch (type) {
    case Type::kRegionOut:
      if (!accepted || extent.size() == 0) return std::nullopt;
      return to_slot(stage_for_driver(data_[datum], {}, static_cast<size_t>(extent.size())));
    case Type::kVideoTiming: return is_whole ? to_slot(stage_for_driver(timing_, data)) : 0;
    case Type::kHardwareOut:
    case Type::kMipmapNcc: is_whole = true; break;
    case Type::kLevelTexels:
    case Type::kRowTexels:
    case Type::kRleBitmap:
    case Type::kRleColors: is_whole = accepted && !data.empty(); break;
    case Type::kGammaTable: is_whole = !data.empty(); break;
    case Type::kRegionPixels: is_whole = accepted && extent.size() > 0; break;
    default: break;
  }
  if (!is_whole) return std::nullopt;
  cursor_ = to_slot(stage_for_driver(data_[datum], data, extent.offset));
  return type == Type::kMipmapCursor ? to_slot(&cursor_) : cursor_;
}

}  // namespace glidetrace
