#include "textures.h"

enum { kSide = 64, kKeyColor = 0xF81F };

static v_surface* surfaces[kTextureCount];
static v_memory texels[kTextureCount];

static float random_at(int x, int y, int period) {
  v_u32 bits = (v_u32)(x % period) * 0x9E3779B1U + (v_u32)(y % period) * 0x85EBCA6BU + 7;
  bits = (bits ^ bits >> 15) * 0x2C1B3C6DU;
  return (float)(bits >> 24) / 255;
}

static float ease(float from, float to, float part) { return from + (to - from) * part * part * (3 - 2 * part); }

float noise(float x, float y, int period) {
  const int left = (int)x, top = (int)y;
  const float across = x - (float)left;
  return ease(ease(random_at(left, top, period), random_at(left + 1, top, period), across),
              ease(random_at(left, top + 1, period), random_at(left + 1, top + 1, period), across), y - (float)top);
}

static v_u16 rgb565(float r, float g, float b) {
  return (v_u16)((int)(31 * r) << 11 | (int)(63 * g) << 5 | (int)(31 * b));
}

static v_u16 texel_of(Texture texture, float x, float y) {
  const float grain = noise(x / 8, y / 8, kSide / 8) / 2 + noise(x / 2, y / 2, kSide / 2) / 2;
  const float right = (x - 31.5F) / 32, down = (y - 31.5F) / 32, aside = right < 0 ? -right : right;
  const float glow = 1 - right * right - down * down;
  switch (texture) {
    case kRock: return rgb565(0.55F + 0.45F * grain, 0.55F + 0.45F * grain, 0.5F + 0.45F * grain);
    case kWater: return rgb565(0.1F + 0.2F * grain, 0.3F + 0.25F * grain, 0.45F + 0.3F * grain);
    case kPine:
      if (y >= 56) return aside < 0.1F ? rgb565(0.3F, 0.2F, 0.1F) : kKeyColor;
      return aside < y / 90 + (float)((int)y % 14) / 45 ? rgb565(0.05F, 0.2F + 0.25F * grain, 0.1F) : kKeyColor;
    default: return (v_u16)((glow > 0.8F ? 15 : glow > 0 ? (int)(18 * glow * glow * glow) : 0) << 12 | 0xFEB);
  }
}

void load_textures(void) {
  for (Texture texture = kRock; texture < kTextureCount; ++texture) {
    texels[texture] = V_AllocLockedMem(verite, 2 * kSide * kSide);
    v_u16* next = (v_u16*)V_GetMemoryObjectAddress(texels[texture]);
    for (int y = 0; y < kSide; ++y) {
      for (int x = 0; x < kSide; ++x) *next++ = texel_of(texture, (float)x, (float)y);
    }
    VL_CreateSurface(verite, &surfaces[texture], 0, 1, texture == kSun ? V_PIXFMT_4444 : V_PIXFMT_565, kSide, kSide);
    VL_LoadBuffer(&commands, surfaces[texture], 0, 2 * kSide, kSide, kSide, texels[texture], NULL);
    VL_SetSurfaceClamp(surfaces[texture], texture >= kPine, texture >= kPine);
  }
  VL_SetSurfaceChromaColor(surfaces[kPine], kKeyColor);
  VL_SetSurfaceChromaKey(surfaces[kPine], TRUE);
}

/* The filter would mix the key colour into the edges of a pine. */
void use_texture(Texture texture) {
  const int is_smooth = texture != kPine;
  VL_InstallTextureMap(&commands, surfaces[texture]);
  VL_SetSrcFilter(&commands, is_smooth ? V_SRCFILTER_BILINEAR : V_SRCFILTER_POINT);
  VL_SetSOffset(&commands, (v_u32)fixed(is_smooth ? -0.5F : 0));
  VL_SetTOffset(&commands, (v_u32)fixed(is_smooth ? -0.5F : 0));
}

void free_textures(void) {
  for (Texture texture = kRock; texture < kTextureCount; ++texture) {
    VL_DestroySurface(verite, surfaces[texture]);
    V_FreeLockedMem(verite, texels[texture]);
  }
}
