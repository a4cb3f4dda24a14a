// The functions that write commands for the registers and the display.
#include "interceptor/redline/helpers/helper.h"

namespace glidetrace::redline {

#pragma GCC visibility push(default)
extern "C" {

#define ENTRY(...)
#define ODD_SETTER(...)
#define SETTER(number, name, ...) \
  vl_error name(v_cmdbuffer* buffer, v_u32 value) { return HELPER(buffer).set(Function::name, value).end(); }
#include "format/redline/entry_points.def"

vl_error VL_ContextInit(v_cmdbuffer* buffer) { return HELPER(buffer).put(Function::VL_ContextInit).end(); }
vl_error VL_SetAlphaThreshold(v_cmdbuffer* buffer, v_u8 alpha) {
  return HELPER(buffer).set(Function::VL_SetAlphaThreshold, alpha).end();
}
vl_error VL_SetPatLength(v_cmdbuffer* buffer, v_u32 length) {
  return HELPER(buffer).require(length >= 1 && length <= 32).set(Function::VL_SetPatLength, length - 1).end();
}
// Both are compared with a texel as it is stored, so its format makes no difference.
vl_error VL_SetChromaColor(v_cmdbuffer* buffer, v_u32 pixel, v_u32 /*format*/) {
  return HELPER(buffer).set(Function::VL_SetChromaColor, pixel).end();
}
vl_error VL_SetChromaMask(v_cmdbuffer* buffer, v_u32 mask, v_u32 /*format*/) {
  return HELPER(buffer).set(Function::VL_SetChromaMask, mask).end();
}

vl_error VL_SetFGColorABGR(v_cmdbuffer* buffer, v_u32 color) {
  return HELPER(buffer).set(Function::VL_SetFGColorARGB, from_abgr(color)).end();
}
vl_error VL_SetBGColorABGR(v_cmdbuffer* buffer, v_u32 color) {
  return HELPER(buffer).set(Function::VL_SetBGColorARGB, from_abgr(color)).end();
}
vl_error VL_SetDstColorABGR(v_cmdbuffer* buffer, v_u32 color) {
  return HELPER(buffer).set(Function::VL_SetDstColorARGB, from_abgr(color)).end();
}
vl_error VL_SetFogColorBGR(v_cmdbuffer* buffer, v_u32 color) {
  return HELPER(buffer).set(Function::VL_SetFogColorRGB, from_abgr(color)).end();
}

vl_error VL_SetCurrentTexture(v_cmdbuffer* buffer, v_u32 base, v_u32 stride, v_u16 v_mask, v_u16 u_mask,
                              v_u32 u_multiplier, v_u32 v_multiplier) {
  return HELPER(buffer)
      .put(Function::VL_SetCurrentTexture, {base, stride, halves(v_mask, u_mask), u_multiplier, v_multiplier})
      .end();
}
vl_error VL_SetTexturePalette(v_cmdbuffer* buffer, v_u32 start, v_u32 count, v_u32* palette, v_u32 format) {
  return HELPER(buffer).set_palette(start, count, palette, format).end();
}

vl_error VL_SetDisplayBase(v_cmdbuffer* buffer, v_foreignAddress address) {
  return HELPER(buffer).put(Function::VL_SetDisplayBase, {address}).end();
}
vl_error VL_SetStereoDisplayBase(v_cmdbuffer* buffer, v_foreignAddress even, v_foreignAddress odd) {
  return HELPER(buffer).put(Function::VL_SetStereoDisplayBase, {odd, even}).end();
}
vl_error VL_WaitForDisplaySwitch(v_cmdbuffer* buffer) {
  return HELPER(buffer).put(Function::VL_WaitForDisplaySwitch).end();
}
vl_error VL_SetPalette(v_cmdbuffer* buffer, v_u16 start, v_u16 count, v_u32* entries) {
  return HELPER(buffer).put(V_FIFO_PALETTE, {halves(start, count)}, {entries}, count).end();
}
vl_error VL_FrameMarker(v_cmdbuffer* buffer, int frame) {
  return HELPER(buffer).put(V_FIFO_FRAME_MARKER_CMD, {V_FIFO_FRAME_MARKER_PATTERN, uint32_t(frame)}).end();
}

}  // extern "C"
#pragma GCC visibility pop

}  // namespace glidetrace::redline
