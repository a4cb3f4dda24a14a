#include "backend/glide/calls/context.h"

#include <bitset>

#include "format/glide/extents.h"
#include "format/glide/symbols.h"

namespace glidetrace {
namespace {

std::optional<Extension> extension_with(Type type, uint32_t value) {
  const auto is = [&](auto... values) { return ((value == uint32_t(values)) || ...); };
  constexpr uint32_t kLastUsualRange = 3;
  switch (type) {
    case Type::kBuffer:
      return is(BufferName::kTexture, BufferName::kTextureAux) ? std::optional(Extension::kTextureBuffer)
                                                               : std::nullopt;
    case Type::kCapability:
      if (is(Capability::kTextureUma)) return Extension::kTexUma;
      return is(Capability::kStencil) ? std::optional(Extension::kPixExt) : std::nullopt;
    case Type::kSourceBlend:
    case Type::kDestinationBlend:
      return is(BlendFactor::kSameColor, BlendFactor::kOneMinusSameColor) ? std::optional(Extension::kPixExt)
                                                                          : std::nullopt;
    case Type::kBaseRange: return value > kLastUsualRange ? std::optional(Extension::kTexFmt) : std::nullopt;
    default: return std::nullopt;
  }
}

// Whether a small value is one that its enumeration has, and any board. It spares most calls two searches.
bool is_plain(Api api, Type type, uint32_t value) {
  using Values = std::bitset<32>;
  static const auto kPlain = [] {
    std::array<std::array<Values, kTypeCount>, 2> plain{};
    for (const Api each : {Api::kGlide2, Api::kGlide3}) {
      for (size_t index = 0; index < kTypeCount; ++index) {
        for (const Symbol& symbol : symbols(each, Type(index))) {
          if (symbol.value < Values().size() && !extension_with(Type(index), symbol.value))
            plain[each == Api::kGlide2 ? 0 : 1][index].set(symbol.value);
        }
      }
    }
    return plain;
  }();
  return value < Values().size() && kPlain[api == Api::kGlide2 ? 0 : 1][size_t(type)][value];
}

}  // namespace

bool Context::require(Extension extension) const {
  if (machine.board.has(extension)) return true;
  diagnostics.warn("the title uses {}, which this {} lacks, so those calls and modes are ignored",
                   kExtensionNames[size_t(extension)], chip_name(machine.board.chip));
  return false;
}

bool Context::require_window(const Call& call) const {
  if (!machine.open) diagnostics.warn("{} does nothing without a window from grSstWinOpen", call.signature->name);
  return machine.open;
}

bool Arguments::check_next_word() {
  const std::span<const Parameter> parameters = call_.signature->parameters;
  while (!is_scalar(type_of(parameters[parameter_]))) ++parameter_;
  const Parameter& parameter = parameters[parameter_++];
  const uint32_t word = call_.arguments[word_++];
  if (!is_enumeration(type_of(parameter)) || is_plain(context_.machine.api, type_of(parameter), word)) return true;
  if (symbol_name(context_.machine.api, type_of(parameter), word).empty()) {
    context_.diagnostics.warn("{}: {} cannot be {:#x}, so that is ignored", call_.signature->name, parameter.name,
                              word);
    return false;
  }
  const std::optional<Extension> needed = extension_with(type_of(parameter), word);
  return !needed || context_.require(*needed);
}

std::optional<int> Arguments::tmu() {
  const std::optional<int> index = take<int>();
  if (!index || *index < context_.machine.board.tmu_count) return index;
  return std::nullopt;  // Titles set up a second TMU without asking whether there is one, and the chip takes no notice.
}

std::optional<TextureSource> Arguments::texture() {
  TextureSource source;
  if (!read(source.address, source.levels)) return std::nullopt;
  const std::optional<TextureShape> shape = tex_info_shape(context_.machine.api, call_);
  if (!shape) {
    context_.diagnostics.warn("{}: the GrTexInfo describes no texture that a Voodoo has, so it is ignored",
                              call_.signature->name);
    return std::nullopt;
  }
  if (!context_.accepts(*shape)) return std::nullopt;
  source.shape = *shape;
  return source;
}

}  // namespace glidetrace
