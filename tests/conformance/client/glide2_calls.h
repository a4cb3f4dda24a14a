// Glide 2's entry points, loaded with dlopen as emulators do. Debian has no header for it on 64 bits, so the constants
// and structures come from Glide 3's.
#pragma once

#define FX_GLIDE_NO_FUNC_PROTO
#include <glide.h>

#include <type_traits>

namespace title {

// Ends the title if there is no such entry point.
void* glide2_symbol(const char* name);

// Every call that is used here takes only these, so the types at the call site can serve as its prototype.
template <class T>
concept Glide2Argument =
    std::is_same_v<T, FxI32> || std::is_same_v<T, FxU32> || std::is_same_v<T, float> || std::is_pointer_v<T>;

#define GLIDE2_CALL(name)                                                                \
  template <Glide2Argument... Args>                                                      \
  FxU32 name(Args... args) {                                                             \
    static const auto call = reinterpret_cast<FxU32 (*)(Args...)>(glide2_symbol(#name)); \
    return call(args...);                                                                \
  }

GLIDE2_CALL(grAADrawLine)
GLIDE2_CALL(grAADrawPoint)
GLIDE2_CALL(grAADrawTriangle)
GLIDE2_CALL(grAlphaBlendFunction)
GLIDE2_CALL(grAlphaCombine)
GLIDE2_CALL(grAlphaControlsITRGBLighting)
GLIDE2_CALL(grAlphaTestFunction)
GLIDE2_CALL(grAlphaTestReferenceValue)
GLIDE2_CALL(grBufferClear)
GLIDE2_CALL(grBufferNumPending)
GLIDE2_CALL(grBufferSwap)
GLIDE2_CALL(grChromakeyMode)
GLIDE2_CALL(grChromakeyValue)
GLIDE2_CALL(grClipWindow)
GLIDE2_CALL(grColorCombine)
GLIDE2_CALL(grColorMask)
GLIDE2_CALL(grConstantColorValue)
GLIDE2_CALL(grCullMode)
GLIDE2_CALL(grDepthBiasLevel)
GLIDE2_CALL(grDepthBufferFunction)
GLIDE2_CALL(grDepthBufferMode)
GLIDE2_CALL(grDepthMask)
GLIDE2_CALL(grDisableAllEffects)
GLIDE2_CALL(grDitherMode)
GLIDE2_CALL(grDrawLine)
GLIDE2_CALL(grDrawPlanarPolygon)
GLIDE2_CALL(grDrawPlanarPolygonVertexList)
GLIDE2_CALL(grDrawPoint)
GLIDE2_CALL(grDrawPolygon)
GLIDE2_CALL(grDrawPolygonVertexList)
GLIDE2_CALL(grDrawTriangle)
GLIDE2_CALL(grFogColorValue)
GLIDE2_CALL(grFogMode)
GLIDE2_CALL(grFogTable)
GLIDE2_CALL(grGlideGetState)
GLIDE2_CALL(grGlideInit)
GLIDE2_CALL(grGlideSetState)
GLIDE2_CALL(grGlideShutdown)
GLIDE2_CALL(grHints)
GLIDE2_CALL(grLfbConstantAlpha)
GLIDE2_CALL(grLfbConstantDepth)
GLIDE2_CALL(grLfbLock)
GLIDE2_CALL(grLfbReadRegion)
GLIDE2_CALL(grLfbUnlock)
GLIDE2_CALL(grLfbWriteRegion)
GLIDE2_CALL(grRenderBuffer)
GLIDE2_CALL(grSstIdle)
GLIDE2_CALL(grSstOrigin)
GLIDE2_CALL(grSstQueryHardware)
GLIDE2_CALL(grSstSelect)
GLIDE2_CALL(grSstVRetraceOn)
GLIDE2_CALL(grSstWinClose)
GLIDE2_CALL(grSstWinOpen)
GLIDE2_CALL(grTexClampMode)
GLIDE2_CALL(grTexCombine)
GLIDE2_CALL(grTexDetailControl)
GLIDE2_CALL(grTexDownloadMipMap)
GLIDE2_CALL(grTexDownloadMipMapLevel)
GLIDE2_CALL(grTexDownloadMipMapLevelPartial)
GLIDE2_CALL(grTexDownloadTable)
GLIDE2_CALL(grTexFilterMode)
GLIDE2_CALL(grTexLodBiasValue)
GLIDE2_CALL(grTexMipMapMode)
GLIDE2_CALL(grTexNCCTable)
GLIDE2_CALL(grTexSource)
GLIDE2_CALL(grTexTextureMemRequired)
GLIDE2_CALL(guAlphaSource)
GLIDE2_CALL(guColorCombineFunction)
GLIDE2_CALL(guDrawTriangleWithClip)
GLIDE2_CALL(guFogGenerateExp)
GLIDE2_CALL(guFogGenerateExp2)
GLIDE2_CALL(guFogGenerateLinear)
GLIDE2_CALL(guTexAllocateMemory)
GLIDE2_CALL(guTexCombineFunction)
GLIDE2_CALL(guTexDownloadMipMap)
GLIDE2_CALL(guTexSource)

#undef GLIDE2_CALL

}  // namespace title
