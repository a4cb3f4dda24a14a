// All that the software Voodoo knows: the driver's state, and the chip's memories.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "backend/glide/state/glide_state.h"
#include "backend/gpu.h"
#include "backend/voodoo/memory/frame_buffers.h"
#include "backend/voodoo/memory/gamma.h"
#include "backend/voodoo/memory/tmu.h"
#include "backend/voodoo/set_up/color_iterators.h"
#include "backend/voodoo/set_up/corner.h"
#include "format/glide/board.h"
#include "format/glide/functions.h"
#include "format/glide/structs.h"
#include "format/glide/video_modes.h"

namespace glidetrace {

// The arguments of grSstWinOpen.
struct Window {
  uint32_t resolution = 0;
  uint32_t refresh = 0;
  ColorFormat color_format = ColorFormat::kArgb;
  Origin origin = Origin::kUpperLeft;
  uint32_t color_buffers = 2;
  uint32_t aux_buffers = 0;
  ScreenFormat format = ScreenFormat::k565;

  BufferFormat buffer_format() const {
    const int number = static_cast<int>(format) - static_cast<int>(ScreenFormat::k565);
    return {static_cast<ColorBits>(number % 3), 1 << number / 3};
  }
};

// What a continued strip or fan goes on from.
struct Strip {
  std::array<Corner, 2> corners{};
  int known = 0;
  bool odd = false;
};

// A mipmap of Glide 2's texture memory manager.
struct Mipmap {
  int tmu = 0;
  TextureSource allocated;
  TextureSource texture;  // differs after guTexChangeAttributes
  int32_t width = 0;
  int32_t height = 0;
  MipmapMode mode = MipmapMode::kDisable;
  ClampMode clamp_s = ClampMode::kWrap;
  ClampMode clamp_t = ClampMode::kWrap;
  Filter minify = Filter::kPoint;
  Filter magnify = Filter::kPoint;
  float lod_bias = 0;
  bool lod_blend = false;
  GuNccTable ncc{};
};

struct MipmapManager {
  std::map<uint32_t, Mipmap> mipmaps;  // by id
  std::array<uint32_t, kMaxTmus> first_free{};
};

struct Multipass {
  std::array<uint32_t, 2> mipmaps{kNoMipmap, kNoMipmap};
  MultipassCombine combine = MultipassCombine::kAdd;
};

struct Lock {
  BufferName buffer = BufferName::kBack;
  LfbMode mode = LfbMode::k565;
  Origin origin = Origin::kUpperLeft;
  bool pipeline = false;

  bool operator==(const Lock&) const = default;
};

// Glide 2.11's LFB: the buffers that pointers were last asked for, and whether grLfbBegin is in force.
struct LfbAccess {
  std::array<std::optional<BufferName>, 2> buffers;  // by LockType
  bool begun = false;
};

struct Machine final : GpuState {
  Machine(Api its_api, const Board& its_board);

  std::unique_ptr<GpuState> copy() const override { return std::make_unique<Machine>(*this); }
  std::unique_ptr<Gpu> resume(const RasterOptions& options) const override;
  void recreate(const CallSink& sink) const override;
  void archive(Archive& archive) override;
  bool is_certain() const override { return !texels_are_in_doubt && buffers.is_certain(); }
  size_t bytes_beyond(const GpuState& earlier) const override;
  Surface surface(SurfaceName name) const override;
  Size size_of(SurfaceName name) const override;
  PixelFormat color_format() const override { return buffers.format().pixel_format(); }
  SurfaceName drawn_to() const override;
  SurfaceName aux_holds() const override { return buffers_alpha() ? SurfaceName::kAlpha : SurfaceName::kDepth; }
  void blank_surfaces() override { buffers = FrameBuffers(buffers.size(), buffers.color_count(), buffers.format()); }
  void drop_leftovers() override {
    strip = {};
    color_iterators = {};
  }
  bool can_draw_to_textures() const override { return board.has(Extension::kTextureBuffer); }
  int refresh_rate() const override {
    return kRefreshRates[window.refresh < kRefreshRates.size() ? window.refresh : 0];
  }
  GammaTable gamma_table() const override;
  std::vector<SampledTexture> sampled_textures() const override;

  // The auxiliary buffer serves alpha if depth does not claim it.
  bool buffers_alpha() const {
    return state.grColorMask.alpha && state.grDepthBufferMode.mode == DepthMode::kDisable &&
           !buffers.format().is_wide();
  }
  // Depth, alpha and stencil are in the auxiliary buffer that draws use.
  BufferName buffer_of(SurfaceName name) const;

  // Each of these is named in archive().
  Board board;
  bool initialised = false;
  Window window;
  std::optional<VideoTiming> video_timing;

  GlideState state;
  std::array<uint8_t, kFogTableSize> fog_table{};
  std::array<GammaRamp, 3> gamma;  // red, green, blue
  Strip strip;
  ColorIterators color_iterators;
  MipmapManager manager;
  Multipass multipass;
  std::array<std::optional<Lock>, 2> locks;  // by LockType
  LfbAccess lfb_access;
  uint8_t stipple_turns = 0;
  std::optional<arguments::grClipWindow> screen_clip;  // while draws go to a texture
  bool canvases_are_listed = false;                    // among the TMU's contents, since draws last turned to them

  std::vector<Tmu> tmus;
  FrameBuffers buffers;
  bool texels_are_in_doubt = false;

  uint32_t beam_line = 0;
};

// For the state of a Glide trace.
inline const Machine& machine_of(const GpuState& state) { return static_cast<const Machine&>(state); }

}  // namespace glidetrace
