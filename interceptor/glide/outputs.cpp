#include "interceptor/glide/outputs.h"

#include <algorithm>
#include <fstream>

#include "backend/glide/calls/mipmap_manager.h"
#include "format/base/host.h"
#include "format/glide/extents.h"
#include "format/glide/texture_file.h"
#include "format/limits.h"
#include "interceptor/glide/argument_capture.h"

namespace glidetrace {
namespace {

constexpr size_t kMaxSmallOutput = 64 * kKibibyte;
constexpr size_t kMaxResultTextBytes = 2 * kKibibyte;
constexpr size_t kColorMipmapBytes = 174762;

// A driver may claim more than it wrote, and give a pointer to nothing. This is the part that is there.
Bytes readable_part(const std::byte* pointer, size_t size) {
  constexpr size_t kPageSize = 4096;
  size_t readable = 0;
  while (readable < size && is_readable(pointer + readable))
    readable += kPageSize - to_slot(pointer + readable) % kPageSize;
  return {pointer, std::min(readable, size)};
}

Bytes text_at(const std::byte* pointer, size_t longest) {
  const std::string_view text = as_text(readable_part(pointer, longest));
  return text_bytes(text.substr(0, text.find('\0')));
}

// A file that cannot be found here may be one that a driver finds, and then only the texels of a small one are kept.
size_t texture_file_bound(const Call& call) {
  std::ifstream file(std::string(as_text(call.data[0])), std::ios::binary | std::ios::ate);
  return static_cast<size_t>(std::clamp<int64_t>(file.tellg(), 0, kMaxTextureFileBytes)) + 256 * kKibibyte;
}

// The header and the size; after gu3dfLoad, also the table and the texels.
void collect_texture_file(Api api, const Call& call, const Gu3dfInfo& info, Buffer& output) {
  append_value(output, info.header);
  append_value(output, info.bytes_required);
  const std::optional<TextureShape> shape = TextureShape::from_api(api, info.header.shape);
  if (function_of(call) != Function::gu3dfLoad || !shape || info.data == nullptr) return;
  // The title has made room for the size that it was told, which a driver's header need not agree with.
  if (info.bytes_required < shape->host_bytes() || shape->host_bytes() + sizeof info > texture_file_bound(call)) return;
  append(output, Bytes(info.table).first(table_size(shape->format)));
  append(output, readable_part(info.data, shape->host_bytes()));
}

void collect_parameter(const Machine& machine, const Call& call, Type type, const std::byte* pointer, uint32_t result,
                       Buffer& output) {
  const Api api = machine.api;
  if (result == 0 && result_type(*call.signature) != Type::kVoid) return;
  switch (type) {
    case Type::kValuesOut:
      return append(output, {pointer, std::min({size_t{result}, size_t{call.named("size")}, kMaxSmallOutput}) / 4 * 4});
    case Type::kResolutionsOut:
    case Type::kRleOut:
      return append(output, readable_part(pointer, std::min<size_t>(result, output_size_bound(machine, call))));
    case Type::kVersionOut: return append(output, text_at(pointer, kVersionSize));
    case Type::k3dfInfoOut:
      return collect_texture_file(api, call, *reinterpret_cast<const Gu3dfInfo*>(pointer), output);
    case Type::kLfbInfoOut: {
      const auto info = load<GrLfbInfo>(pointer);
      const bool reads_565 = (call.named("type") & ~kLockNoIdle) == uint32_t(LockType::kRead) &&
                             machine.buffers.format().bits == ColorBits::k565;
      return append_value(output,
                          LockAnswer{info.stride, reads_565 ? uint32_t(LfbMode::k565) : info.mode, info.origin});
    }
    default: {
      Buffer scratch;
      // A title that knows that its wrapper reads 16 bits from any buffer leaves no room for more.
      const Extent extent = extent_of(api, call, type, size_facts(machine, call));
      const bool fits = type != Type::kRegionOut || size_t(std::abs(extent.stride)) >= extent.row_bytes;
      append(output, gather(pointer, fits ? extent : extent_of(api, call, type), scratch));
    }
  }
}

void collect_result(Type type, const std::byte* pointer, Buffer& output) {
  if (type == Type::kTextResult) append(output, text_at(pointer, kMaxResultTextBytes));
  if (type == Type::kTexelsResult) append(output, readable_part(pointer, kColorMipmapBytes));
  if (type == Type::kMipmapInfoResult && readable_part(pointer, sizeof(GrMipMapInfo)).size() == sizeof(GrMipMapInfo)) {
    append(output, {pointer, sizeof(GrMipMapInfo::Head)});
    append(output, {pointer + offsetof(GrMipMapInfo, tail), sizeof(GrMipMapInfo::Tail)});
  }
}

}  // namespace

size_t output_size_bound(const Machine& machine, const Call& call) {
  switch (function_of(call)) {
    case Function::grLfbReadRegion:
      return static_cast<size_t>(std::min<uint64_t>(
          extent_of(machine.api, call, Type::kRegionOut, size_facts(machine, call)).size(), kMaxDataBytes));
    case Function::guEncodeRLE16: return 2 * call.data[0].size();
    case Function::gu3dfLoad: return texture_file_bound(call);
    case Function::guTexCreateColorMipMap: return kColorMipmapBytes;
    case Function::grGetGammaTableExt: return size_t{3} * 4 * kMaxGammaEntries;
    case Function::grGet: return std::min<size_t>(call.named("size"), kMaxSmallOutput);
    case Function::grQueryResolutions: return kMaxSmallOutput;
    default: return call.signature->answers ? kMaxResultTextBytes : 0;
  }
}

Bytes deliver_output(const Machine& machine, const Call& call, const Slots& slots, Bytes output) {
  Bytes rest = output;
  const std::span<const Parameter> parameters = call.signature->parameters;
  for (size_t i = 0; i < parameters.size() && !rest.empty(); ++i) {
    const Type type = type_of(parameters[i]);
    if (!is_output(type) || type == Type::kLfbInfoOut) continue;
    Extent extent = extent_of(machine.api, call, type, size_facts(machine, call));
    if (extent.size() == 0) extent = {rest.size()};
    auto* pointer = from_slot<std::byte*>(slots[i]);
    if (pointer == nullptr && extent.size() == output.size()) return {};
    for (size_t row = 0; pointer != nullptr && row < extent.rows; ++row) {
      std::memcpy(pointer + static_cast<ptrdiff_t>(row) * extent.stride, &rest[row * extent.row_bytes],
                  extent.row_bytes);
    }
    if (pointer != nullptr && type == Type::kVersionOut) pointer[rest.size()] = std::byte{0};
    rest = rest.subspan(static_cast<size_t>(extent.size()));
  }
  return output;
}

void collect_output(const Machine& machine, const Call& call, const Slots& slots, Slot returned, Buffer& output) {
  output.clear();
  const Signature& signature = *call.signature;
  if (is_pointer_result(result_type(signature)) && returned != 0)
    collect_result(result_type(signature), from_slot<const std::byte*>(returned), output);
  for (size_t i = 0; i < signature.parameters.size(); ++i) {
    const Type type = type_of(signature.parameters[i]);
    if (is_output(type) && slots[i] != 0) {
      collect_parameter(machine, call, type, from_slot<const std::byte*>(slots[i]), static_cast<uint32_t>(returned),
                        output);
    }
  }
}

}  // namespace glidetrace
