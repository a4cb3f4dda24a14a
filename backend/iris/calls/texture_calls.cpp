// Textures, their environments, and the generation of their coordinates.
#include <xxhash.h>

#include "backend/iris/calls/context.h"
#include "format/iris/properties.h"

namespace glidetrace::iris {
namespace {

constexpr size_t kMaxTextureBytes = 512 * kMebibyte;  // of all together
constexpr size_t kMaxTextures = 0x10000;

TexelLevel unpack_texels(const PixelLayout& layout, Bytes image) {
  TexelLevel level{{layout.width, layout.height}};
  level.texels.reserve(layout.pixel_count());
  for (int y = 0; y < layout.height; ++y) {
    for (int x = 0; x < layout.width; ++x) {
      const uint32_t texel = layout.get(image.subspan(size_t(y) * layout.row_bytes()), x);
      const uint32_t colors = layout.bits > 16 ? texel : (texel & 255) * 0x010101;
      level.texels.push_back(colors | (layout.bits % 16 == 0 ? texel >> (layout.bits - 8) << 24 : kOpaque));
    }
  }
  return level;
}

TexelLevel halved(const TexelLevel& level) {
  const auto [width, height] = level.size;
  TextureImage image{level.size};
  append(image.rgba, std::as_bytes(std::span(level.texels)));
  const TextureImage half = resized(image, {std::max(width / 2, 1), std::max(height / 2, 1)});
  TexelLevel result{half.size, std::vector<uint32_t>(half.rgba.size() / sizeof(uint32_t))};
  std::memcpy(result.texels.data(), half.rgba.data(), half.rgba.size());
  return result;
}

bool is_mipmap(TextureFilter filter) {
  return filter >= TextureFilter::kTX_MIPMAP && filter <= TextureFilter::kTX_MIPMAP_TRILINEAR;
}

// Returns false if it cannot.
bool set_sampling(Texture::Sampling& sampling, TextureProperty name, int32_t value) {
  using enum TextureProperty;
  const auto filter = static_cast<TextureFilter>(value);
  const auto edge = static_cast<TextureEdge>(value);
  const bool has_one_level = filter == TextureFilter::kTX_POINT || filter == TextureFilter::kTX_BILINEAR;
  if (name == kTX_MINFILTER && (has_one_level || is_mipmap(filter))) return sampling.minify = filter, true;
  if (name == kTX_MAGFILTER && has_one_level) return sampling.magnify = filter, true;
  if (name < kTX_WRAP || name > kTX_WRAP_T || (edge != TextureEdge::kTX_REPEAT && edge != TextureEdge::kTX_CLAMP))
    return false;
  if (name != kTX_WRAP_T) sampling.edges[0] = edge;
  if (name != kTX_WRAP_S) sampling.edges[1] = edge;
  return true;
}

void refuse_property(const Context& context, std::optional<int32_t> name) {
  if (name) context.misuses.add(Misuse::kBadValue, "property {:#x}, or its value, is not one that it takes", *name);
}

void define_texture(const Context& context, const Call& call) {
  Definitions& defined = context.machine.definitions;
  const PixelLayout layout = PixelLayout::of_texture(call);
  if (layout.height == 0)
    return context.misuses.add(Misuse::kBadValue, "a texture has 1 to 4 components, and 1 to {} texels a side",
                               kMaxTextureSide);
  if (!context.require_own_index(whole(call, 0)) || !context.require_bytes(call, 0, layout.bytes())) return;
  size_t bytes = layout.pixel_count() * sizeof(uint32_t);
  for (const auto& [index, each] : defined.textures) bytes += index != whole(call, 0) ? each.bytes() : 0;
  if (bytes > kMaxTextureBytes || defined.textures.size() >= kMaxTextures)
    return context.misuses.add(Misuse::kBeyondLimit, "textures are limited to {}, and to {} MiB", kMaxTextures,
                               kMaxTextureBytes / kMebibyte);

  Texture::Sampling sampling{layout.bits / 8};
  refuse_property(context,
                  for_each_property(Type::kTextureProperties, call.data[1], [&](int32_t name, const Vector4& values) {
                    if (!set_sampling(sampling, static_cast<TextureProperty>(name), property_number(values[0])))
                      refuse_property(context, name);
                  }));
  std::vector<TexelLevel> levels;
  levels.push_back(unpack_texels(layout, call.data[0]));
  while (is_mipmap(sampling.minify) && levels.back().texels.size() > 1) levels.push_back(halved(levels.back()));
  const Bytes texels = std::as_bytes(std::span(levels[0].texels));
  const uint64_t hash = XXH3_64bits_withSeed(texels.data(), texels.size(), uint64_t(layout.width));
  defined.textures[whole(call, 0)] = {sampling, ++defined.textures_defined, hash,
                                      std::make_shared<const std::vector<TexelLevel>>(std::move(levels))};
}

void define_environment(const Context& context, const Call& call) {
  if (!context.require_own_index(whole(call, 0))) return;
  TextureEnvironment& environment = context.machine.definitions.environments[whole(call, 0)] = {};
  refuse_property(
      context, for_each_property(Type::kEnvironmentProperties, call.data[0], [&](int32_t name, const Vector4& values) {
        if (name == int32_t(EnvironmentProperty::kTV_COLOR)) return void(environment.color = values);
        environment.function = static_cast<EnvironmentProperty>(name);
      }));
}

void set_generator(const Context& context, const Call& call) {
  Texturing::Generator& generator = context.modes().texturing.generators[call.arguments[0]];
  const auto mode = static_cast<Generation>(call.arguments[1]);
  if (mode == Generation::kTG_OFF || mode == Generation::kTG_ON) {
    generator.is_on = mode == Generation::kTG_ON;
  } else if (mode == Generation::kTG_SPHEREMAP) {
    generator = {{}, generator.is_on, mode};
  } else if (context.require_bytes(call, 0, sizeof(Vector4))) {
    generator = {fix_plane(context.modes(), call.data[0]), generator.is_on, mode};
  }
}

}  // namespace

bool run_texture_call(const Context& context, const Call& call) {
  const Definitions& defined = context.machine.definitions;
  const int32_t index = whole(call, 1);
  switch (function_of(call)) {
    case Function::texdef2d: define_texture(context, call); break;
    case Function::tevdef: define_environment(context, call); break;
    case Function::texgen: set_generator(context, call); break;
    case Function::texbind:
      context.modes().texturing.texture = context.require_defined(defined.textures, index, "texture") ? index : 0;
      break;
    case Function::tevbind:
      context.modes().texturing.environment =
          context.require_defined(defined.environments, index, "environment") ? index : 0;
      break;
    default: return false;
  }
  return true;
}

}  // namespace glidetrace::iris
