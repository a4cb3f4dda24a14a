// Surfaces: buffer groups with what a draw has to know of them.
#include <bit>
#include <new>
#include <optional>

#include "interceptor/redline/helpers/helper.h"

namespace glidetrace::redline {
namespace {

bool has_depths(const v_surface& surface) { return (surface.buffer_mask & V_SURFACE_Z_BUFFER) != 0; }
uint32_t color_buffers(const v_surface& surface) { return surface.num_buffers - (has_depths(surface) ? 1 : 0); }

struct SurfaceBuffer {
  uint32_t address = 0;
  uint32_t stride = 0;
  uint32_t linebytes = 0;
  uint32_t format = 0;
  uint32_t width = 0;
  uint32_t height = 0;
};

// All zeros, with the helper failed, if there is no such buffer.
SurfaceBuffer buffer_of(Helper& helper, const v_surface* surface, uint32_t index) {
  const bool exists = surface != nullptr && index < surface->num_buffers;
  if (!helper.require(exists).is_fine() || !exists) return {};
  v_buffer_group group = surface->buffer_group;
  return {V_GetBufferAddress(group, index),
          V_GetBufferStride(group, index),
          V_GetBufferLinebytes(group, index),
          index < color_buffers(*surface) ? surface->pixel_fmt : V_PIXFMT_565,
          surface->width,
          surface->height};
}

Helper& draw_to(Helper& helper, const v_surface* surface, uint32_t index) {
  const SurfaceBuffer own = buffer_of(helper, surface, index);
  return helper.set(Function::VL_SetDstBase, own.address)
      .set(Function::VL_SetDstStride, own.stride)
      .set(Function::VL_SetDstFmt, own.format)
      .set(Function::VL_SetDstBGR, surface != nullptr && surface->bgr != 0 ? 1 : 0)
      .set(Function::VL_SetScissorX, own.width)
      .set(Function::VL_SetScissorY, std::min<uint32_t>(own.height, UINT16_MAX));
}

// A side that wraps is masked to the power of two that holds it.
Helper& sample_from(Helper& helper, const v_surface* surface) {
  const SurfaceBuffer own = buffer_of(helper, surface, 0);
  if (surface == nullptr) return helper;
  const auto mask = [&](uint32_t side, uint32_t clamp) {
    return ((surface->clamp & clamp) != 0 ? side : std::bit_ceil(side & INT32_MAX)) - 1;
  };
  const uint32_t masks = halves(mask(own.height, V_SURFACE_VCLAMP), mask(own.width, V_SURFACE_UCLAMP));
  return helper.put(Function::VL_SetCurrentTexture, {own.address, own.stride, masks, own.width << 16, own.height << 16})
      .set(Function::VL_SetSrcFmt, own.format);
}

// `make` is one of the two functions that make a group.
template <class Make>
vl_error create(Helper&& helper, v_surface** made, v_surface model, Make make) {
  helper.require(made != nullptr);
  if (made == nullptr || !helper.check(make(&model.buffer_group, &model.memsize)).is_fine()) return helper.end();
  model.buffer_mask = V_GetBufferMask(model.buffer_group);
  model.chroma_mask = UINT32_MAX;
  model.color_pad = 1;
  *made = new (std::nothrow) v_surface(model);
  return helper.require(*made != nullptr, Status::kHelperNoHostMemory).end();
}

vl_error change(Helper&& helper, v_surface* surface, v_u32 v_surface::*field, v_u32 value) {
  if (surface != nullptr) surface->*field = value;
  return helper.require(surface != nullptr).end();
}

struct Fill {
  v_u32 rgb;
  std::optional<v_u32> background;
  std::optional<std::array<v_u32, 3>> pattern;  // with its length and its offset
};

vl_error fill(Helper&& helper, const v_surface* surface, v_u32 index, const Fill& how, uint32_t corner, uint32_t size) {
  using enum Function;
  constexpr uint32_t kOpaque = 0xFF000000;
  draw_to(helper, surface, index).set(VL_SetFGColorARGB, how.rgb | kOpaque);
  if (how.background) helper.set(VL_SetBGColorARGB, *how.background | kOpaque);
  if (!how.pattern) return helper.set(VL_SetPatEnable, 0).put(VL_Bitfill, {corner, size}).end();
  const auto [bits, length, offset] = *how.pattern;
  helper.set(VL_SetPat, bits)
      .set(VL_SetPatLength, length - 1)
      .set(VL_SetPatOffset, offset)
      .set(VL_SetPatOpaque, how.background ? 1 : 0);
  return helper.set(VL_SetPatEnable, 1).put(VL_Bitfill, {corner, size}).set(VL_SetPatEnable, 0).end();
}

}  // namespace

#pragma GCC visibility push(default)
extern "C" {

vl_error VL_CreateSurface(v_handle verite, v_surface** surface, v_u32 mask, v_u32 buffers, v_u32 format, v_u32 width,
                          v_u32 height) {
  return create(HELPER(nullptr, verite), surface,
                {.width = width, .height = height, .pixel_fmt = format, .num_buffers = buffers},
                [&](v_buffer_group* group, v_u32* bytes) {
                  return V_CreateBufferGroup(verite, group, bytes, mask, buffers, format, width, height);
                });
}

vl_error VL_PointSurface(v_handle verite, v_surface** surface, v_u32 mask, v_u32 buffers, v_u32 format, v_u32 width,
                         v_u32 height, v_foreignAddress address) {
  return create(HELPER(nullptr, verite), surface,
                {.width = width, .height = height, .pixel_fmt = format, .num_buffers = buffers},
                [&](v_buffer_group* group, v_u32* bytes) {
                  return V_PointBufferGroup(verite, group, bytes, mask, buffers, format, width, height, address);
                });
}

vl_error VL_DestroySurface(v_handle verite, v_surface* surface) {
  Helper helper(GLIDETRACE_ORIGIN, nullptr, verite);
  if (surface == nullptr) return helper.require(false).end();
  if (helper.check(V_DestroyBufferGroup(verite, surface->buffer_group)).is_fine()) delete surface;
  return helper.end();
}

vl_error VL_RestoreSurface(v_handle verite, v_surface* surface) {
  return HELPER(nullptr, verite)
      .check(surface != nullptr ? V_RestoreBuffer(verite, surface->buffer_group, 0) : V_PARAM_ERROR)
      .end();
}

vl_error VL_SetSurfaceBGR(v_surface* surface, v_u32 value) { return change(HELPER(), surface, &v_surface::bgr, value); }
vl_error VL_SetSurfaceChromaColor(v_surface* surface, v_u32 value) {
  return change(HELPER(), surface, &v_surface::chroma_color, value);
}
vl_error VL_SetSurfaceChromaKey(v_surface* surface, v_u32 value) {
  return change(HELPER(), surface, &v_surface::chromakey, value);
}
vl_error VL_SetSurfaceChromaMask(v_surface* surface, v_u32 value) {
  return change(HELPER(), surface, &v_surface::chroma_mask, value);
}
vl_error VL_SetSurfaceColorPad(v_surface* surface, v_u32 value) {
  return change(HELPER(), surface, &v_surface::color_pad, value);
}
vl_error VL_SetSurfaceClamp(v_surface* surface, v_u32 u, v_u32 v) {
  return change(HELPER(), surface, &v_surface::clamp,
                (u != 0 ? V_SURFACE_UCLAMP : 0) | (v != 0 ? V_SURFACE_VCLAMP : 0));
}
vl_error VL_SetSurfaceTexturePalette(v_surface* surface, int start, int count, v_u32* palette) {
  if (surface != nullptr) surface->palette = palette, surface->start_index = v_u32(start);
  return change(HELPER(), surface, &v_surface::num_entries, v_u32(count));
}

vl_error VL_InstallDstBuffer(v_cmdbuffer* buffer, v_surface* surface) {
  Helper helper(GLIDETRACE_ORIGIN, buffer);
  return draw_to(helper, surface, surface != nullptr && color_buffers(*surface) > 1 ? 1 : 0).end();
}

vl_error VL_InstallZBuffer(v_cmdbuffer* buffer, v_surface* surface) {
  Helper helper(GLIDETRACE_ORIGIN, buffer);
  const SurfaceBuffer own = buffer_of(helper, surface, surface != nullptr ? color_buffers(*surface) : 0);
  return helper.set(Function::VL_SetZBase, own.address).set(Function::VL_SetZStride, own.stride).end();
}

vl_error VL_InstallTextureMapBasic(v_cmdbuffer* buffer, v_surface* surface) {
  Helper helper(GLIDETRACE_ORIGIN, buffer);
  return sample_from(helper, surface).end();
}

vl_error VL_InstallTextureMap(v_cmdbuffer* buffer, v_surface* surface) {
  Helper helper(GLIDETRACE_ORIGIN, buffer);
  if (!sample_from(helper, surface).is_fine() || surface == nullptr) return helper.end();
  if (surface->palette != nullptr)
    helper.set_palette(surface->start_index, surface->num_entries, surface->palette, surface->pixel_fmt);
  for (const auto& [setter, is_on] : {std::pair(Function::VL_SetUClamp, (surface->clamp & V_SURFACE_UCLAMP) != 0),
                                      std::pair(Function::VL_SetVClamp, (surface->clamp & V_SURFACE_VCLAMP) != 0),
                                      std::pair(Function::VL_SetSrcColorNoPad, surface->color_pad == 0),
                                      std::pair(Function::VL_SetSrcBGR, surface->bgr != 0),
                                      std::pair(Function::VL_SetYUV2RGB, surface->pixel_fmt == V_PIXFMT_Y0CRY1CB),
                                      std::pair(Function::VL_SetChromaKey, surface->chromakey != 0)})
    helper.set(setter, is_on ? 1 : 0);
  return helper.set(Function::VL_SetChromaColor, surface->chroma_color)
      .set(Function::VL_SetChromaMask, surface->chroma_mask)
      .end();
}

vl_error VL_SwapDisplaySurface(v_cmdbuffer* buffer, v_surface* surface) {
  Helper helper(GLIDETRACE_ORIGIN, buffer);
  const SurfaceBuffer front = buffer_of(helper, surface, 0);
  if (!helper.is_fine() || surface == nullptr) return helper.end();
  helper.require(V_GetDisplayType(board_handle()) == V_FULLSCREEN_APP, Status::kHelperFullScreenOnly)
      .require(color_buffers(*surface) > 1, Status::kHelperNoBackBuffer);
  helper.put(Function::VL_SetDisplayBase, {buffer_of(helper, surface, 1).address})
      .set(Function::VL_SetDstBase, front.address);
  return helper.check(helper.is_fine() ? V_SwapBuffers(surface->buffer_group, 0, 1) : V_SUCCESS).end();
}

vl_error VL_FillBuffer(v_cmdbuffer* buffer, v_surface* surface, v_u32 index, v_u32 x, v_u32 y, v_u32 width,
                       v_u32 height, v_u32 pixel) {
  Helper helper(GLIDETRACE_ORIGIN, buffer);
  const SurfaceBuffer own = buffer_of(helper, surface, index);
  if (x >= own.width || y >= own.height) return helper.end();
  return helper
      .fill_rows(own.address + y * own.linebytes + x * uint32_t(facts_of(Format{own.format}).bits) / 8, own.linebytes,
                 pixel, own.format, std::min(width, own.width - x), std::min(height, own.height - y))
      .end();
}

vl_error VL_LoadBuffer(v_cmdbuffer* buffer, v_surface* surface, v_u32 index, v_u32 linebytes, v_u32 width, v_u32 height,
                       v_memory memory, v_u32* data) {
  Helper helper(GLIDETRACE_ORIGIN, buffer);
  const SurfaceBuffer own = buffer_of(helper, surface, index);
  return helper
      .write_rows(own.address, own.linebytes, memory, data, own.format, linebytes, std::min(width, own.width),
                  std::min(height, own.height))
      .end();
}

vl_error VL_CopyBuffer(v_cmdbuffer* buffer, v_surface* surface, v_u32 index, v_u32 alu_mode, v_u16 x, v_u16 y,
                       v_u16 width, v_u16 height, v_u16 from_x, v_u16 from_y) {
  Helper helper(GLIDETRACE_ORIGIN, buffer);
  const SurfaceBuffer own = buffer_of(helper, surface, index);
  return draw_to(helper, surface, index)
      .set(Function::VL_SetSrcBase, own.address)
      .set(Function::VL_SetSrcStride, own.stride)
      .set(Function::VL_SetSrcFmt, own.format)
      .set(Function::VL_SetALUMode, alu_mode)
      .put(Function::VL_Bitblt, {halves(x, y), halves(width, height), halves(from_x, from_y)})
      .set(Function::VL_SetALUMode, V_ALUMODE_SRC)
      .end();
}

vl_error VL_BitfillNoPat(v_cmdbuffer* buffer, v_surface* surface, v_u32 index, v_u32 rgb, v_u16 x, v_u16 y, v_u16 width,
                         v_u16 height) {
  return fill(HELPER(buffer), surface, index, {rgb}, halves(x, y), halves(width, height));
}
vl_error VL_BitfillPatTransparent(v_cmdbuffer* buffer, v_surface* surface, v_u32 index, v_u32 rgb, v_u32 pattern,
                                  v_u32 length, v_u32 offset, v_u16 x, v_u16 y, v_u16 width, v_u16 height) {
  return fill(HELPER(buffer), surface, index, {rgb, {}, {{pattern, length, offset}}}, halves(x, y),
              halves(width, height));
}
vl_error VL_BitfillPatOpaque(v_cmdbuffer* buffer, v_surface* surface, v_u32 index, v_u32 rgb, v_u32 background,
                             v_u32 pattern, v_u32 length, v_u32 offset, v_u16 x, v_u16 y, v_u16 width, v_u16 height) {
  return fill(HELPER(buffer), surface, index, {rgb, background, {{pattern, length, offset}}}, halves(x, y),
              halves(width, height));
}

}  // extern "C"
#pragma GCC visibility pop

}  // namespace glidetrace::redline
