#include "backend/iris/library/opengl_beneath.h"

namespace glidetrace::iris {
namespace {

constexpr uint32_t kGlFront = 0x404, kGlBack = 0x405, kGlRgba = 0x1908, kGlDepthComponent = 0x1902;
constexpr uint32_t kGlUnsignedByte = 0x1401, kGlUnsignedInt = 0x1405, kGlNearest = 0x2600, kGlScissorTest = 0xC11;
constexpr uint32_t kGlPackRowLength = 0xD02, kGlPackAlignment = 0xD05;
constexpr uint32_t kGlPixelModeBit = 0x20, kGlColorBufferBit = 0x4000, kGlScissorBit = 0x80000;
constexpr uint32_t kGlClientPixelStoreBit = 1;

}  // namespace

OpenGlBeneath::OpenGlBeneath(const SharedLibrary& library)
    : library_(library), current_context_(reinterpret_cast<Context* (*)()>(library.find("glXGetCurrentContext"))) {}

std::vector<uint32_t> OpenGlBeneath::read(Planes planes, Size window, const Rect& area) const {
  const bool is_depth = planes == Planes::kDepth;
  std::vector<uint32_t> pixels(size_t(area.width()) * size_t(area.height()));
  call("glPushAttrib", kGlPixelModeBit);
  call("glPushClientAttrib", kGlClientPixelStoreBit);
  call("glPixelStorei", kGlPackRowLength, 0);
  call("glPixelStorei", kGlPackAlignment, 4);
  if (!is_depth) call("glReadBuffer", planes == Planes::kFront ? kGlFront : kGlBack);
  call("glReadPixels", area.left, window.height - area.bottom, area.width(), area.height(),
       is_depth ? kGlDepthComponent : kGlRgba, is_depth ? kGlUnsignedInt : kGlUnsignedByte, pixels.data());
  call("glPopClientAttrib");
  call("glPopAttrib");
  for (uint32_t& pixel : pixels) pixel >>= is_depth ? 8 : 0;
  return pixels;
}

void OpenGlBeneath::copy_back_to_front(Size window) const {
  call("glPushAttrib", kGlPixelModeBit | kGlColorBufferBit | kGlScissorBit);
  call("glDisable", kGlScissorTest);
  call("glReadBuffer", kGlBack);
  call("glDrawBuffer", kGlFront);
  call("glBlitFramebuffer", 0, 0, window.width, window.height, 0, 0, window.width, window.height, kGlColorBufferBit,
       kGlNearest);
  call("glPopAttrib");
}

}  // namespace glidetrace::iris
