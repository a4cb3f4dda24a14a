#include "backend/iris/state/machine.h"

#include "backend/iris/scan_out.h"

namespace glidetrace::iris {

void Machine::archive(Archive& archive) {
  archive(open, counters, windows, current, constraints, maps, definitions, maps_z_range, cursor, primitive,
          nurbs_surface, collector, line_style_phase);
}

bool Machine::is_certain() const {
  bool is_doubted = false;
  for (const Window& each : windows)
    Window::for_each_plane(each, [&](const auto& plane) { is_doubted |= plane.doubt.bits() != 0; });
  return !is_doubted;
}

size_t Machine::bytes_beyond(const GpuState& earlier) const {
  size_t bytes = sizeof(Machine) + windows.size() * sizeof(Window);
  for (const Window& each : windows)
    Window::for_each_plane(each, [&](const auto& plane) { bytes += std::span(plane.pixels).size_bytes(); });
  for (const auto& [index, texture] : definitions.textures) {
    const Texture* shared = find_in(machine_of(earlier).definitions.textures, index);
    if (shared == nullptr || shared->levels != texture.levels) bytes += texture.bytes();
  }
  return bytes;
}

Surface Machine::surface(SurfaceName name) const { return scan_out(*this, name); }

Size Machine::size_of(SurfaceName name) const {
  if (windows.empty() || name == SurfaceName::kTexture) return {};
  const Configuration& configuration = windows[current].configuration;
  if (name == SurfaceName::kStencil && configuration.stencil_planes == 0) return {};
  if (name == SurfaceName::kAlpha && !configuration.is_rgb) return {};
  return PictureArea(*this).size;
}

PixelFormat Machine::color_format() const { return kPixelsAbgr; }

SurfaceName Machine::drawn_to() const {
  const Window* own = window();
  const bool is_hidden = own != nullptr && own->configuration.is_double[0] && own->modes.pens[0].draws_back;
  return is_hidden ? SurfaceName::kBack : SurfaceName::kFront;
}

void Machine::blank_surfaces() {
  for (Window& each : windows) each.blank_planes();
}

std::vector<SampledTexture> Machine::sampled_textures() const {
  const Texture* texture = texture_in_use();
  return texture != nullptr ? std::vector{as_sampled(*texture)} : std::vector<SampledTexture>();
}

const Window* Machine::find_window(int32_t id) const {
  const auto found = std::ranges::find(windows, id, &Window::id);
  return found != windows.end() ? &*found : nullptr;
}

const Texture* Machine::texture_in_use() const {
  const Window* own = window();
  if (own == nullptr || !own->draws_rgb() || !definitions.environments.contains(own->modes.texturing.environment))
    return nullptr;
  return find_in(definitions.textures, own->modes.texturing.texture);
}

const Font& Machine::font() const {
  const Font* own = open ? find_in(definitions.fonts, window()->modes.settings.font.index) : nullptr;
  return own != nullptr ? *own : default_font();
}

SampledTexture as_sampled(const Texture& texture) {
  const auto wrap = [&](size_t axis) {
    return texture.sampling.edges[axis] == TextureEdge::kTX_REPEAT ? TextureWrap::kRepeat : TextureWrap::kClamp;
  };
  SampledTexture sampled{.format = uint32_t(texture.sampling.components),
                         .wrap = {wrap(0), wrap(1)},
                         .magnifies_smoothly = texture.sampling.magnify == TextureFilter::kTX_BILINEAR,
                         .fingerprint = [hash = texture.hash] { return hash; }};
  for (const TexelLevel& level : *texture.levels) {
    const auto texel = [&level](int s, int t) {
      return from_abgr(level.texels[size_t(level.size.height - 1 - t) * size_t(level.size.width) + size_t(s)]);
    };
    sampled.levels.push_back({level.size, 0, texel});
  }
  return sampled;
}

}  // namespace glidetrace::iris
